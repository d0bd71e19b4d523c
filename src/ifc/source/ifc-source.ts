import type { IfcSchema } from '../schemas/schema';
import type { StepFile } from '../step/step-file';
import type { IfcEdits } from '../write/edits';

/** Describes a file that was not STEP, and was converted to STEP. */
export interface SourceConversion {
  /** The file's original format. */
  readonly format: 'IFCX' | 'ifcJSON' | 'glTF';
  readonly warnings: readonly string[];
  /** Writes edits as a layer that imports the file named `baseName`. Only IFCX has layers. */
  writeLayer?(edits: IfcEdits, baseName: string): Uint8Array<ArrayBuffer>;
}

export interface ConvertedFile {
  /** The file in the STEP encoding. */
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly conversion: SourceConversion;
}

/** An IFC file that has been unpacked, checked and indexed. */
export interface IfcSource {
  readonly conversion?: SourceConversion | undefined;
  readonly step: StepFile;
  readonly schema: IfcSchema;
  /** The IFC file as it was saved, out of its archive. The index is over the same bytes, unless they are UTF-16. */
  readonly original: Uint8Array;
  /** Whether the index is over the very bytes that were given. */
  readonly isAsGiven: boolean;
}
