import type { Action } from '../panels/description';

const ALIASES: Record<string, string> = { 'Ctrl+Y': 'Ctrl+Shift+Z' };

function shortcutOf(event: KeyboardEvent): string {
  const modifiers = [
    (event.ctrlKey || event.metaKey) && 'Ctrl',
    event.altKey && 'Alt',
    event.shiftKey && 'Shift',
  ];
  const key = event.key.length === 1 ? event.key.toUpperCase() : event.key;
  const shortcut = [...modifiers.filter(Boolean), key].join('+');
  return ALIASES[shortcut] ?? shortcut;
}

/** Runs the action whose shortcut is pressed, unless the person is typing. */
export function listenForShortcuts(actions: () => readonly Action[]): void {
  document.addEventListener('keydown', (event) => {
    if (event.defaultPrevented || event.target instanceof HTMLTextAreaElement) return;
    // Escape belongs to an open card first.
    if (event.key === 'Escape' && document.querySelector(':popover-open')) return;
    const action = actions().find(({ shortcut }) => shortcut === shortcutOf(event));
    if (!action) return;
    event.preventDefault();
    if (!action.unavailable) action.run();
  });
}
