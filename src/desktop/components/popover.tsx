import type { ComponentChildren } from 'preact';
import { useId, useState } from 'preact/hooks';
import type { Icon as IconData } from '../../ui/icons';
import { Icon } from './icon';

interface Props {
  label: string;
  icon: IconData;
  /** These classes are added to the button. */
  look?: string;
  title?: string;
  children: ComponentChildren;
}

/** A toolbar button that opens a small card. The browser closes it on Escape or a click elsewhere. */
export function Popover({ label, icon, look = 'plain', title, children }: Props) {
  const id = useId();
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <button
        type="button"
        class={`button ${look}`}
        aria-label={label}
        title={title ?? label}
        popovertarget={id}
      >
        <Icon icon={icon} />
        <span class="label">{label}</span>
      </button>
      <div
        id={id}
        popover="auto"
        class="card popover"
        role="dialog"
        aria-label={`${label} options`}
        onBeforeToggle={(event) => setOpen(event.newState === 'open')}
      >
        {isOpen && children}
      </div>
    </>
  );
}
