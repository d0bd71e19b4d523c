import { signal } from '@preact/signals-core';
import { messageOf } from '../ifc/input-error';
import type { Row } from '../ui/panel';
import type { Platform } from './platform';

const LOADING: readonly Row[] = [{ kind: 'text', text: 'Loading…' }];

/** A large part of a feature, whose code is fetched only when it is first wanted. */
export class Deferred<Value> {
  /** The value is undefined until the code has loaded. */
  readonly current = signal<Value | undefined>(undefined);
  private loading: Promise<Value | undefined> | undefined;

  /** @param name what the part is called in an error message */
  constructor(
    private readonly name: string,
    private readonly platform: Pick<Platform, 'notify'>,
    private readonly create: () => Promise<Value | undefined>,
  ) {}

  /** Resolves to undefined if the code cannot be fetched, which the person is told once. */
  load(): Promise<Value | undefined> {
    this.loading ??= this.create().then(
      (value) => {
        this.current.value = value;
        return value;
      },
      (error: unknown) => {
        const text = `${this.name} could not be loaded. Reload the page. (${messageOf(error)})`;
        this.platform.notify({ tone: 'error', text });
        return undefined;
      },
    );
    return this.loading;
  }

  /** Starts the loading, and gives a placeholder until the rows can be made. */
  rows(rowsOf: (value: Value) => readonly Row[]): readonly Row[] {
    void this.load();
    const value = this.current.value;
    return value === undefined ? LOADING : rowsOf(value);
  }
}
