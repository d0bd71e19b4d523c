import { formatValue, type Reference, type StepValue } from './values';

/** Numbers and formats new records. */
export class RecordWriter {
  readonly lines: string[] = [];
  private readonly shared = new Map<string, Reference>();

  constructor(readonly firstId = 1) {}

  get nextId(): number {
    return this.firstId + this.lines.length;
  }

  add(type: string, ...values: StepValue[]): Reference {
    const ref = this.nextId;
    this.lines.push(`#${ref}=${type.toUpperCase()}${formatValue(values)};`);
    return { ref };
  }

  /** Adds the record unless an equal one was added this way before. */
  share(type: string, ...values: StepValue[]): Reference {
    const key = type + formatValue(values);
    let reference = this.shared.get(key);
    if (!reference) this.shared.set(key, (reference = this.add(type, ...values)));
    return reference;
  }

  /** Has an equal record added anew, once this one has been taken out of the file. */
  stopSharing(id: number): void {
    const key = this.lines[id - this.firstId]?.slice(`#${id}=`.length, -1) ?? '';
    if (this.shared.get(key)?.ref === id) this.shared.delete(key);
  }
}
