import * as z from 'zod/mini';
import type { RecordDefinition } from '../../review/record-definition';
import { recordSchema } from '../../review/record-schema';

const schema = recordSchema('context', { sha256: z.string(), fileName: z.string() });

declare module '../../review/records' {
  interface RecordTypes {
    context: z.infer<typeof schema>;
  }
}

/** Names a glTF file that is opened with the review. */
export const contextRecord: RecordDefinition = { schema, access: 'editors' };
