import { zipSync } from 'fflate';
import { InputError } from '../../../ifc/input-error';
import type { RecordOf } from '../../../review/records';
import { inlineBytesOf } from '../../../review/storage/blob-content';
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
  addToRoot(attachment: RecordOf<'attachment'>): string {
    const { id, name } = attachment;
    const known = this.attachmentNames.get(id);
    if (known !== undefined) return known;
    const fileName = claimFileName(name, this.namesInRoot);
    this.attachmentNames.set(id, fileName);
    this.add(fileName, attachmentBytes(attachment));
    return fileName;
  }

  isInRoot({ id }: RecordOf<'attachment'>): boolean {
    return this.attachmentNames.has(id);
  }

  zip(): Uint8Array<ArrayBuffer> {
    return zipSync(Object.fromEntries(this.files));
  }
}

/** Unlike a picture, an attachment cannot be left out, since topics refer to it. */
export function attachmentBytes(attachment: RecordOf<'attachment'>): Uint8Array {
  const bytes = inlineBytesOf(attachment);
  if (!bytes) throw new InputError(`the attachment ${JSON.stringify(attachment.name)} could not be fetched`);
  return bytes;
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
