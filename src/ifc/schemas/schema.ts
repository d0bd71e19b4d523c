import { InputError } from '../input-error';

export type IfcSchema = 'IFC2X3' | 'IFC4' | 'IFC4X3';

/** Gives the schema that a file is read with, for the name that it declares. */
export function schemaNamed(declared: string): IfcSchema {
  if (/^IFC4X/i.test(declared)) return 'IFC4X3';
  if (/^IFC4/i.test(declared)) return 'IFC4';
  if (/^IFC2X/i.test(declared)) return 'IFC2X3';
  if (!declared) throw new InputError('its header names no schema, so it cannot be read as IFC');
  throw new InputError(`its schema is ${declared}. Sitewalk reads IFC2X3, IFC4 and IFC4X3`);
}
