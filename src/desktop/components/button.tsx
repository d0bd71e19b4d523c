import type { Action } from '../../panels/description';
import { Icon } from './icon';

interface Props {
  action: Action;
  look?: 'plain' | 'filled' | 'primary' | 'icon';
  tabIndex?: number;
}

/** An unavailable button stays focusable, and its tooltip says why it does nothing. */
export function Button({ action, look = 'plain', tabIndex }: Props) {
  const { label, icon, shortcut, isOn, unavailable } = action;
  return (
    <button
      type="button"
      class={`button ${look}`}
      title={unavailable ? `${label}: ${unavailable}` : shortcut ? `${label} (${shortcut})` : label}
      aria-label={label}
      aria-pressed={isOn}
      aria-disabled={unavailable !== undefined}
      tabIndex={tabIndex}
      onClick={(event) => {
        event.stopPropagation();
        if (!unavailable) action.run();
      }}
    >
      {icon && <Icon icon={icon} />}
      {look !== 'icon' && <span class="label">{label}</span>}
    </button>
  );
}
