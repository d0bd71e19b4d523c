import { encodeValue, type Reference, type StepValue } from './values';

/** Numbers new entity instances, and writes each as a line of STEP. */
export class InstanceWriter {
  readonly lines: string[] = [];
  private readonly shared = new Map<string, Reference>();

  constructor(readonly firstId = 1) {}

  get nextId(): number {
    return this.firstId + this.lines.length;
  }

  add(type: string, ...values: StepValue[]): Reference {
    const ref = this.nextId;
    this.lines.push(`#${ref}=${type.toUpperCase()}${encodeValue(values)};`);
    return { ref };
  }

  /** Adds the instance, unless an equal one was added this way before. */
  share(type: string, ...values: StepValue[]): Reference {
    const key = type + encodeValue(values);
    const existing = this.shared.get(key);
    if (existing) return existing;
    const added = this.add(type, ...values);
    this.shared.set(key, added);
    return added;
  }

  /** Call this when an instance is removed from the file, so that `share` adds an equal one anew. */
  stopSharing(id: number): void {
    const key = this.lines[id - this.firstId]?.slice(`#${id}=`.length, -1) ?? '';
    if (this.shared.get(key)?.ref === id) this.shared.delete(key);
  }
}
