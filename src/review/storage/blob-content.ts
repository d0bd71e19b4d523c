import * as z from 'zod/mini';
import { fromBase64, toBase64 } from '../../ifc/bytes';

/** Names the bytes of a picture or an attachment. */
export interface BlobReference {
  readonly sha256: string;
  readonly size: number;
}

/** A file or a command holds the bytes themselves, as `data`. The document holds only their hash and size. */
export const blobFields = {
  data: z.optional(z.string().check(z.regex(/^[A-Za-z0-9+/]*={0,2}$/))),
  sha256: z.optional(z.string().check(z.regex(/^[0-9a-f]{64}$/))),
  size: z.optional(z.int().check(z.gte(0))),
};

export type BlobContent = z.infer<z.ZodMiniObject<typeof blobFields>>;
export type BlobReplacer = <Content extends BlobContent>(content: Content) => Content;

/** Checks that a value has either its bytes, or their hash and size. */
export const hasOneContent = z.refine<BlobContent>(
  ({ data, sha256, size }) =>
    data === undefined ? sha256 !== undefined && size !== undefined : sha256 === undefined && isWhole(data),
  { path: ['data'] },
);

/** Whether base 64 has a length that can be decoded. */
const isWhole = (data: string) => (data.endsWith('=') ? data.length % 4 === 0 : data.length % 4 !== 1);

/** Gives the bytes that a record itself holds, or undefined if it only names them. */
export const inlineBytesOf = (content: BlobContent | undefined): Uint8Array<ArrayBuffer> | undefined =>
  content?.data === undefined ? undefined : fromBase64(content.data);

/** Moves bytes out of records, to wherever `add` keeps them. */
export const byReference =
  (add: (bytes: Uint8Array) => BlobReference): BlobReplacer =>
  (content) => {
    if (content.data === undefined) return content;
    const replaced = { ...content, ...add(fromBase64(content.data)) };
    delete replaced.data;
    return replaced;
  };

/** Puts bytes into records. Content for which `bytesOf` has none stays a reference. */
export const inline =
  (bytesOf: (sha256: string) => Uint8Array | undefined): BlobReplacer =>
  (content) => {
    const bytes = content.sha256 === undefined ? undefined : bytesOf(content.sha256);
    if (!bytes) return content;
    const replaced = { ...content, data: toBase64(bytes) };
    delete replaced.sha256;
    delete replaced.size;
    return replaced;
  };
