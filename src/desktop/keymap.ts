import { signal } from '@preact/signals-core';
import * as z from 'zod/mini';
import { readPreference, writePreference } from '../app/storage/preferences';

const STORED_KEYS = z.array(z.tuple([z.string(), z.string()]));

/** Says which key does what. An action is known by its default key. */
export class Keymap {
  private readonly overrides = signal<ReadonlyMap<string, string>>(readOverrides());

  get hasOverrides(): boolean {
    return this.overrides.value.size > 0;
  }

  keyFor(defaultKey: string): string {
    return this.overrides.value.get(defaultKey) ?? defaultKey;
  }

  /** The action that had that key gets this action's old one, so that none is left without. */
  assign(defaultKey: string, key: string, allDefaultKeys: readonly string[]): void {
    const displaced = allDefaultKeys.find((other) => this.keyFor(other) === key);
    const next = new Map(this.overrides.value);
    if (displaced) next.set(displaced, this.keyFor(defaultKey));
    next.set(defaultKey, key);
    this.store([...next].filter(([from, to]) => from !== to));
  }

  reset(): void {
    this.store([]);
  }

  private store(entries: [string, string][]): void {
    this.overrides.value = new Map(entries);
    writePreference('keys', JSON.stringify(entries));
  }
}

function readOverrides(): Map<string, string> {
  try {
    return new Map(STORED_KEYS.parse(JSON.parse(readPreference('keys') ?? '[]')));
  } catch {
    return new Map();
  }
}
