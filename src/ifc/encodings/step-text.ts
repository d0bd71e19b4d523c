import { joinBytes } from '../bytes';
import type { IfcSchema } from '../schemas/schema';
import { STEP_ENDING } from '../source/normalised-bytes';
import { encodeString } from '../step/strings';

/** One string could not hold a large file, so it is encoded this many lines at a time. */
const LINES_PER_PIECE = 1000;

/** Wraps the lines of entity instances in a header and an ending. */
export function writeStepFile(
  schema: IfcSchema,
  lines: readonly string[],
  originatingSystem: string,
): Uint8Array<ArrayBuffer> {
  const header = [
    'ISO-10303-21;\nHEADER;',
    "FILE_DESCRIPTION((''),'2;1');",
    `FILE_NAME('','',(''),(''),'Sitewalk',${encodeString(originatingSystem)},'');`,
    `FILE_SCHEMA(('${schema === 'IFC4X3' ? 'IFC4X3_ADD2' : schema}'));`,
    'ENDSEC;\nDATA;',
  ];
  const encoder = new TextEncoder();
  const pieces: Uint8Array[] = [];
  for (let at = 0; at < lines.length; at += LINES_PER_PIECE)
    pieces.push(encoder.encode(`${lines.slice(at, at + LINES_PER_PIECE).join('\n')}\n`));
  return joinBytes([encoder.encode(`${header.join('\n')}\n`), ...pieces, encoder.encode(STEP_ENDING)]);
}
