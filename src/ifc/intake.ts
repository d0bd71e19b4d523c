import { InputError } from './input-error';
import { skipBlanks } from './step/scanning';
import { StepFile } from './step/step-file';
import { decodeBytes } from './step/strings';
import { asList, asText } from './step/values';

export type Schema = 'IFC2X3' | 'IFC4' | 'IFC4X3';

export interface IfcSource {
  readonly step: StepFile;
  readonly schema: Schema;
}

const SIGNATURE = 'ISO-10303-21';

/** Every file comes in through here. It is either whole IFC in a known schema, or refused with the cause. */
export function takeIn(bytes: Uint8Array): IfcSource {
  const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const start = skipBlanks(bytes, hasMark ? 3 : 0);
  if (bytes.subarray(hasMark ? 3 : 0).every((byte) => byte > 0 && byte <= 32)) {
    throw new InputError('the file is empty');
  }
  const opening = decodeBytes(bytes.subarray(start, start + 200));
  if (/^<(!doctype html|html)/i.test(opening)) throw new InputError('this is a web page, not an IFC file');
  if (!opening.toUpperCase().startsWith(SIGNATURE)) {
    throw new InputError(`this is not an IFC file: it does not start with ${SIGNATURE}`);
  }
  const step = new StepFile(bytes, start);
  return { step, schema: schemaOf(step) };
}

function schemaOf(step: StepFile): Schema {
  const declared = asText(asList(step.header.get('FILE_SCHEMA')?.[0])[0]).trim();
  if (/^IFC4X/i.test(declared)) return 'IFC4X3';
  if (/^IFC4/i.test(declared)) return 'IFC4';
  if (/^IFC2X/i.test(declared)) return 'IFC2X3';
  if (!declared) throw new InputError('its header names no schema, so it cannot be read as IFC');
  throw new InputError(`its schema is ${declared}. Sitewalk reads IFC2X3, IFC4 and IFC4X3`);
}
