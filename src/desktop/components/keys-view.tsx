import { createContext } from 'preact';
import { useState } from 'preact/hooks';
import type { Action } from '../../ui/panel';
import { type Keymap, shortcutOf, STARTS_NUMBER } from '../keyboard';

/** Lets every button name the key that it has now. */
export const KeymapContext = createContext<Keymap | undefined>(undefined);

const FIXED = [
  ['Orbit', 'Drag, or one finger'],
  ['Pan', 'Middle button, Shift+drag, or two fingers'],
  ['Zoom', 'Scroll, or pinch'],
  ['Look and fly', 'Right button with W A S D, Q down, E up. Shift is faster'],
  ['Add, toggle', 'Shift+click, Ctrl+click'],
  ['Rectangle', 'Ctrl+drag'],
  ['Exact value', 'Type a number during or after a drag'],
];

interface Props {
  keymap: Keymap;
  groups: readonly { title: string; actions: readonly Action[] }[];
}

/** Lists the keys. Choosing one and pressing another remaps it. */
export function KeysView({ keymap, groups }: Props) {
  const [waiting, setWaiting] = useState<string>();
  const all = groups.flatMap(({ actions }) => actions.map(({ shortcut }) => shortcut!));
  const onKeyDown = (event: KeyboardEvent) => {
    const key = shortcutOf(event);
    if (waiting === undefined || key === undefined || key === 'Tab') return;
    event.preventDefault();
    if (STARTS_NUMBER.test(key)) return;
    if (key !== 'Escape') keymap.assign(waiting, key, all);
    setWaiting(undefined);
  };
  return (
    <div class="keys" onKeyDown={onKeyDown}>
      {groups.map(({ title, actions }) => (
        <section key={title}>
          <h3 class="heading">{title}</h3>
          {actions.map(({ label, shortcut = '' }) => (
            <label key={shortcut}>
              {label}
              <button
                type="button"
                class="button filled"
                aria-pressed={waiting === shortcut}
                onClick={(event) => (event.currentTarget.focus(), setWaiting(shortcut))}
                onBlur={() => setWaiting(undefined)}
              >
                {waiting === shortcut ? 'Press a key' : keymap.keyFor(shortcut)}
              </button>
            </label>
          ))}
          {title === 'Editing' && <Fixed />}
        </section>
      ))}
      <div class="foot">
        <span>Choose a key to change it. Digits are kept for exact values.</span>
        <button
          type="button"
          class="button filled"
          aria-disabled={!keymap.isChanged}
          onClick={() => keymap.reset()}
        >
          Reset keys
        </button>
      </div>
    </div>
  );
}

function Fixed() {
  return (
    <>
      <h3 class="heading">Mouse and touch</h3>
      {FIXED.map(([name, how]) => (
        <dl key={name} class="field">
          <dt>{name}</dt>
          <dd>{how}</dd>
        </dl>
      ))}
    </>
  );
}
