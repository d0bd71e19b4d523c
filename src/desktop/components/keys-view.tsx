import { createContext } from 'preact';
import { useState } from 'preact/hooks';
import { shortcutOf, STARTS_NUMBER } from '../keyboard';
import type { Keymap } from '../keymap';
import type { ShortcutGroup } from '../view-actions';

/** Lets every button name the key that it has now. */
export const KeymapContext = createContext<Keymap | undefined>(undefined);

const FIXED_GESTURES = [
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
  groups: readonly ShortcutGroup[];
}

/** Lists the keys. Choosing one and pressing another remaps it. */
export function KeysView({ keymap, groups }: Props) {
  // This is the default key of the action that waits for a new one.
  const [remapping, setRemapping] = useState<string>();
  const defaultKeys = groups.flatMap(({ actions }) => actions.map(({ shortcut }) => shortcut));
  const onKeyDown = (event: KeyboardEvent) => {
    const key = shortcutOf(event);
    if (remapping === undefined || key === undefined || key === 'Tab') return;
    event.preventDefault();
    if (STARTS_NUMBER.test(key)) return;
    if (key !== 'Escape') keymap.assign(remapping, key, defaultKeys);
    setRemapping(undefined);
  };
  return (
    <div class="keys" onKeyDown={onKeyDown}>
      {groups.map(({ title, actions }) => (
        <section key={title}>
          <h3 class="heading">{title}</h3>
          {actions.map(({ label, shortcut }) => (
            <label key={shortcut}>
              {label}
              <button
                type="button"
                class="button filled"
                aria-pressed={remapping === shortcut}
                onClick={(event) => {
                  event.currentTarget.focus();
                  setRemapping(shortcut);
                }}
                onBlur={() => setRemapping(undefined)}
              >
                {remapping === shortcut ? 'Press a key' : keymap.keyFor(shortcut)}
              </button>
            </label>
          ))}
          {title === 'Editing' && <FixedGestures />}
        </section>
      ))}
      <div class="foot">
        <span>Choose a key to change it. Digits are kept for exact values.</span>
        <button
          type="button"
          class="button filled"
          aria-disabled={!keymap.hasOverrides}
          onClick={() => keymap.reset()}
        >
          Reset keys
        </button>
      </div>
    </div>
  );
}

function FixedGestures() {
  return (
    <>
      <h3 class="heading">Mouse and touch</h3>
      {FIXED_GESTURES.map(([name, gesture]) => (
        <dl key={name} class="field">
          <dt>{name}</dt>
          <dd>{gesture}</dd>
        </dl>
      ))}
    </>
  );
}
