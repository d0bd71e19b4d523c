import { formatValue, type Reference, type StepValue } from './values';

/** Numbers and formats new records. */
export class RecordWriter {
  readonly lines: string[] = [];
  private readonly shared = new Map<string, Reference>();

  constructor(private nextId = 1) {}

  add(type: string, ...values: StepValue[]): Reference {
    this.lines.push(`#${this.nextId}=${type.toUpperCase()}${formatValue(values)};`);
    return { ref: this.nextId++ };
  }

  /** Adds the record unless an equal one was added this way before. */
  share(type: string, ...values: StepValue[]): Reference {
    const key = type + formatValue(values);
    let reference = this.shared.get(key);
    if (!reference) this.shared.set(key, (reference = this.add(type, ...values)));
    return reference;
  }
}
