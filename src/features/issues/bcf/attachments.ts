import { toBase64 } from '../../../ifc/bytes';
import { derivedUuid } from '../../../ifc/global-id';
import type { RecordOf } from '../../../review/records';

/** Collects the files of an archive that become attachments. A file that several topics share is stored once. */
export class AttachmentCollector {
  private readonly byId = new Map<string, RecordOf<'attachment'>>();

  get records(): RecordOf<'attachment'>[] {
    return [...this.byId.values()];
  }

  /** Returns the attachment's id. */
  add(path: string, bytes: Uint8Array, guid?: string, description?: string): string {
    const name = path.replace(/^.*[/\\]/, '');
    const data = toBase64(bytes);
    const same = this.records.find((other) => other.name === name && other.data === data);
    const id = guid ?? same?.id ?? derivedUuid(name + data);
    if (!this.byId.has(id))
      this.byId.set(id, { type: 'attachment', id, created: 0, name, description, data });
    return id;
  }
}
