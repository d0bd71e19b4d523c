import { zipSync } from 'fflate';
import { fromBase64 } from '../../../ifc/bytes';
import type { RecordOf } from '../../../review/records';
import { type Xml, xmlBytes } from './write-xml';

/** Collects the files of a BCF archive. */
export class BcfArchiveWriter {
  private readonly files = new Map<string, Uint8Array>();
  /** The file names of the attachments that lie in the archive's root, by their ids. */
  private readonly attachmentNames = new Map<string, string>();
  private readonly namesInRoot = new Set([
    'bcf.version',
    'project.bcfp',
    'extensions.xml',
    'extensions.xsd',
    'documents.xml',
    'documents',
  ]);

  add(path: string, bytes: Uint8Array): void {
    this.files.set(path, bytes);
  }

  addXml(path: string, xml: Xml): void {
    this.add(path, xmlBytes(xml));
  }

  /** Puts an attachment in the root unless it is there already, and returns its file name. */
  addToRoot({ id, name, data }: RecordOf<'attachment'>): string {
    const known = this.attachmentNames.get(id);
    if (known !== undefined) return known;
    const fileName = claimFileName(name, this.namesInRoot);
    this.attachmentNames.set(id, fileName);
    this.add(fileName, fromBase64(data));
    return fileName;
  }

  isInRoot({ id }: RecordOf<'attachment'>): boolean {
    return this.attachmentNames.has(id);
  }

  zip(): Uint8Array<ArrayBuffer> {
    return zipSync(Object.fromEntries(this.files));
  }
}

/** Gives a name that stays inside its folder on any system and is not taken yet, and adds it to those taken. */
export function claimFileName(wanted: string, taken: Set<string>): string {
  const baseName = wanted.replace(/^.*[/\\]/, '');
  const safe = baseName.replace(/[<>:"|?*\p{Cc}]|^\.+|[. ]+$/gu, '_') || 'file';
  let name = safe;
  for (let number = 2; taken.has(name.toLowerCase()); number++) name = `${number}-${safe}`;
  taken.add(name.toLowerCase());
  return name;
}
