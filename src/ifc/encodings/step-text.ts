import { joinBytes } from '../bytes';
import type { Schema } from '../source/parse-ifc-source';
import { PLAIN_ENDING } from '../source/plain-bytes';
import { encodeString } from '../step/strings';

/** A whole IFC file around some records. @param system the program that the header names as their source */
export function stepFileOf(
  schema: Schema,
  lines: readonly string[],
  system: string,
): Uint8Array<ArrayBuffer> {
  const header = [
    'ISO-10303-21;\nHEADER;',
    "FILE_DESCRIPTION((''),'2;1');",
    `FILE_NAME('','',(''),(''),'Sitewalk',${encodeString(system)},'');`,
    `FILE_SCHEMA(('${schema === 'IFC4X3' ? 'IFC4X3_ADD2' : schema}'));`,
    'ENDSEC;\nDATA;',
  ];
  const encoder = new TextEncoder();
  const pieces = [] as Uint8Array[];
  // One string could not hold a large file.
  for (let at = 0; at < lines.length; at += 1000)
    pieces.push(encoder.encode(`${lines.slice(at, at + 1000).join('\n')}\n`));
  return joinBytes([encoder.encode(`${header.join('\n')}\n`), ...pieces, encoder.encode(PLAIN_ENDING)]);
}
