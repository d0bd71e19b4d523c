import type { Action } from '../ui/panel';
import type { Keymap } from './keymap';

const ALIASES: Record<string, string> = { 'Ctrl+Y': 'Ctrl+Shift+Z', Backspace: 'Delete' };
const MODIFIER_KEYS = /^(Control|Shift|Alt|AltGraph|Meta|Dead)$/;
/** These keys start an exact value, and so cannot be shortcuts. */
export const STARTS_NUMBER = /^[\d.,-]$/;

export const isTyping = ({ target }: Event): boolean =>
  target instanceof HTMLTextAreaElement || target instanceof HTMLInputElement;

function keyName(key: string): string {
  if (key === ' ') return 'Space';
  return key.length === 1 ? key.toUpperCase() : key;
}

/** Names a key press, such as `Ctrl+Shift+Z`. Gives undefined while only a modifier is down. */
export function shortcutOf(event: KeyboardEvent): string | undefined {
  if (MODIFIER_KEYS.test(event.key)) return undefined;
  const isShiftedDigit = event.shiftKey && /^Digit\d$/.test(event.code) && !STARTS_NUMBER.test(event.key);
  const key = isShiftedDigit ? event.code.slice(-1) : keyName(event.key);
  // On some keyboards a sign such as ? takes Shift and on others not, so there it does not count.
  const isSign = !isShiftedDigit && /^[^\p{L}]$/u.test(key);
  const modifiers = [
    (event.ctrlKey || event.metaKey) && 'Ctrl',
    event.altKey && 'Alt',
    event.shiftKey && !isSign && 'Shift',
  ];
  return [...modifiers.filter(Boolean), key].join('+');
}

/**
 * Runs the action whose key is pressed, unless the person is typing.
 *
 * @param startNumber is offered a digit or sign, and says whether it had a use for it
 */
export function listenForShortcuts(
  keymap: Keymap,
  currentActions: () => readonly Action[],
  startNumber: (firstCharacter: string) => boolean,
): void {
  document.addEventListener('keydown', (event) => {
    if (event.defaultPrevented || isTyping(event)) return;
    // Escape belongs to an open popover first, and Enter to the button that has the focus.
    if (event.key === 'Escape' && document.querySelector(':popover-open')) return;
    if (event.key === 'Enter' && event.target instanceof HTMLButtonElement) return;
    const pressed = shortcutOf(event) ?? '';
    const startedNumber = STARTS_NUMBER.test(pressed) && startNumber(pressed);
    if (startedNumber) return event.preventDefault();
    const actions = currentActions();
    const actionFor = (key: string | undefined) =>
      actions.find(({ shortcut }) => shortcut && keymap.keyFor(shortcut) === key);
    const action = actionFor(pressed) ?? actionFor(ALIASES[pressed]);
    if (!action) return;
    event.preventDefault();
    // A key that is still down from flying must not switch the tool.
    const repeatsToggle = event.repeat && action.isOn !== undefined;
    if (!action.unavailable && !repeatsToggle) action.run();
  });
}
