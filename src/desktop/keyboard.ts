import { signal } from '@preact/signals-core';
import * as z from 'zod/mini';
import { readPreference, writePreference } from '../app/storage/preferences';
import type { Action } from '../ui/panel';

const ALIASES: Record<string, string> = { 'Ctrl+Y': 'Ctrl+Shift+Z', Backspace: 'Delete' };
const MODIFIER_KEYS = /^(Control|Shift|Alt|AltGraph|Meta|Dead)$/;
/** These start an exact value, and so cannot be shortcuts. */
export const STARTS_NUMBER = /^[\d.,-]$/;

export const isTyping = ({ target }: Event): boolean =>
  target instanceof HTMLTextAreaElement || target instanceof HTMLInputElement;

/** Undefined while only a modifier is down. */
export function shortcutOf(event: KeyboardEvent): string | undefined {
  if (MODIFIER_KEYS.test(event.key)) return undefined;
  const isDigit = event.shiftKey && /^Digit\d$/.test(event.code) && !STARTS_NUMBER.test(event.key);
  const key = isDigit
    ? event.code.slice(-1)
    : event.key === ' '
      ? 'Space'
      : event.key.length === 1
        ? event.key.toUpperCase()
        : event.key;
  // On some keyboards a sign such as ? takes Shift and on others not, so there it does not count.
  const isSign = !isDigit && /^[^\p{L}]$/u.test(key);
  const modifiers = [
    (event.ctrlKey || event.metaKey) && 'Ctrl',
    event.altKey && 'Alt',
    event.shiftKey && !isSign && 'Shift',
  ];
  return [...modifiers.filter(Boolean), key].join('+');
}

/** Which key does what. An action is known by the key that it has to begin with. */
export class Keymap {
  private readonly changed = signal<ReadonlyMap<string, string>>(storedKeys());

  get isChanged(): boolean {
    return this.changed.value.size > 0;
  }

  keyFor(usual: string): string {
    return this.changed.value.get(usual) ?? usual;
  }

  /** Whatever had that key gets this action's old one, so nothing is left without. */
  assign(usual: string, key: string, all: readonly string[]): void {
    const displaced = all.find((other) => this.keyFor(other) === key);
    const next = new Map(this.changed.value);
    if (displaced) next.set(displaced, this.keyFor(usual));
    this.store([...next.set(usual, key)].filter(([from, to]) => from !== to));
  }

  reset(): void {
    this.store([]);
  }

  private store(entries: [string, string][]): void {
    this.changed.value = new Map(entries);
    writePreference('keys', JSON.stringify(entries));
  }
}

function storedKeys(): Map<string, string> {
  try {
    return new Map(
      z.array(z.tuple([z.string(), z.string()])).parse(JSON.parse(readPreference('keys') ?? '[]')),
    );
  } catch {
    return new Map();
  }
}

/**
 * Runs the action whose key is pressed, unless the person is typing.
 *
 * @param startNumber offered a digit or sign. It says whether it had a use for it
 */
export function listenForShortcuts(
  keymap: Keymap,
  actions: () => readonly Action[],
  startNumber: (first: string) => boolean,
): void {
  document.addEventListener('keydown', (event) => {
    const { target } = event;
    if (event.defaultPrevented || isTyping(event)) return;
    // Escape belongs to an open card first, and Enter to the button that has the focus.
    if (event.key === 'Escape' && document.querySelector(':popover-open')) return;
    if (event.key === 'Enter' && target instanceof HTMLButtonElement) return;
    const pressed = shortcutOf(event) ?? '';
    if (STARTS_NUMBER.test(pressed) && startNumber(pressed)) return event.preventDefault();
    const all = actions();
    const having = (key: string | undefined) =>
      all.find(({ shortcut }) => shortcut && keymap.keyFor(shortcut) === key);
    const action = having(pressed) ?? having(ALIASES[pressed]);
    if (!action) return;
    event.preventDefault();
    // A key that is still down from flying must not switch the tool.
    if (!action.unavailable && !(event.repeat && action.isOn !== undefined)) action.run();
  });
}
