import { signal } from '@preact/signals-core';
import { InputError, messageOf } from '../ifc/input-error';
import type { Plugin } from './api';

/** The plugins that are switched on. Every call into one goes through here. */
export class Plugins {
  readonly active = signal<readonly Plugin[]>([]);
  /** Changes when a plugin may have something new to show. */
  readonly version = signal(0);

  constructor(private readonly report: (text: string) => void) {}

  /** Returns the function that switches the plugin off. */
  use(plugin: Plugin): () => void {
    if (typeof plugin?.name !== 'string' || !plugin.name)
      throw new InputError('a plugin is an object with a "name"');
    if (this.active.peek().some(({ name }) => name === plugin.name))
      throw new InputError(`a plugin named ${JSON.stringify(plugin.name)} is in use already`);
    this.active.value = [...this.active.peek(), plugin];
    return () => this.switchOff(plugin);
  }

  /** Makes a call that only reads. Returns undefined if it fails, or if the plugin is off. */
  read<Result>(plugin: Plugin, call: () => Result): Result | undefined {
    try {
      return this.active.peek().includes(plugin) ? call() : undefined;
    } catch (error) {
      // This may be in the middle of drawing a panel, when nothing may change.
      queueMicrotask(() => this.fail(plugin, error));
      return undefined;
    }
  }

  /** Makes a call that may change the plugin's state, and may wait. */
  async act<Result>(plugin: Plugin, call: () => Result | Promise<Result>): Promise<Result | undefined> {
    try {
      return this.active.peek().includes(plugin) ? await call() : undefined;
    } catch (error) {
      this.fail(plugin, error);
      return undefined;
    } finally {
      this.version.value = this.version.peek() + 1;
    }
  }

  tellAll(call: (plugin: Plugin) => unknown): Promise<unknown> {
    return Promise.all(this.active.peek().map((plugin) => this.act(plugin, () => call(plugin))));
  }

  dispose(): void {
    for (const plugin of this.active.peek()) this.switchOff(plugin);
  }

  private fail(plugin: Plugin, error: unknown): void {
    if (!this.active.peek().includes(plugin)) return;
    this.switchOff(plugin);
    this.report(`The plugin ${plugin.name} failed, and is switched off: ${messageOf(error)}`);
  }

  private switchOff(plugin: Plugin): void {
    if (!this.active.peek().includes(plugin)) return;
    this.active.value = this.active.peek().filter((other) => other !== plugin);
    const dispose = async () => {
      await plugin.dispose?.();
    };
    dispose().catch((error: unknown) =>
      this.report(`The plugin ${plugin.name} could not tidy up: ${messageOf(error)}`),
    );
  }
}
