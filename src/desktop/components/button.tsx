import { useContext } from 'preact/hooks';
import type { Action } from '../../ui/panel';
import { Icon } from './icon';
import { KeymapContext } from './keys-view';

interface Props {
  action: Action;
  look?: 'plain' | 'filled' | 'primary' | 'icon';
  tabIndex?: number;
  classes?: string;
}

function tooltipOf({ label, unavailable }: Action, shortcut: string | undefined): string {
  if (unavailable) return `${label}: ${unavailable}`;
  return shortcut ? `${label} (${shortcut})` : label;
}

/** An unavailable button stays focusable, and its tooltip says why it does nothing. */
export function Button({ action, look = 'plain', tabIndex, classes = '' }: Props) {
  const { label, icon, isOn, unavailable } = action;
  const keymap = useContext(KeymapContext);
  const shortcut = action.shortcut && keymap?.keyFor(action.shortcut);
  return (
    <button
      type="button"
      class={`button ${look} ${classes}`}
      title={tooltipOf(action, shortcut)}
      aria-label={label}
      aria-pressed={isOn}
      aria-disabled={unavailable !== undefined}
      tabIndex={tabIndex}
      onClick={(event) => {
        event.stopPropagation();
        // After a click with the mouse, Enter is for the tool and must not press this again.
        if (event.detail > 0 && !event.currentTarget.closest('.list')) event.currentTarget.blur();
        if (!unavailable) action.run();
      }}
    >
      {icon && <Icon icon={icon} />}
      {look !== 'icon' && <span class="label">{label}</span>}
    </button>
  );
}
