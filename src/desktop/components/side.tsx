import type { ComponentChildren } from 'preact';
import { useRef } from 'preact/hooks';
import { ICONS } from '../../ui/icons';
import { NARROWEST, type SidePanel, WIDEST } from '../side-panels';
import { Button } from './button';

const KEY_STEP = 24;

/** A panel beside the view, whose inner edge is dragged, or moved with the arrow keys. */
export function Side({
  panel,
  label,
  children,
}: {
  panel: SidePanel;
  label: string;
  children: ComponentChildren;
}) {
  const aside = useRef<HTMLElement>(null);
  const { side } = panel;
  const outwards = side === 'left' ? 1 : -1;
  const drag = ({ currentTarget, pointerId, clientX }: PointerEvent & { currentTarget: HTMLElement }) => {
    const { left, right } = aside.current!.getBoundingClientRect();
    if (currentTarget.hasPointerCapture(pointerId))
      panel.resize(side === 'left' ? clientX - left : right - clientX);
  };
  const nudge = (event: KeyboardEvent) => {
    const step = { ArrowRight: KEY_STEP, ArrowLeft: -KEY_STEP }[event.key];
    if (!step) return;
    event.preventDefault();
    event.stopPropagation();
    panel.resize(aside.current!.offsetWidth + outwards * step);
  };
  const width = panel.width.value;
  return (
    <aside
      ref={aside}
      class={`side ${side}`}
      aria-label={label}
      hidden={!panel.isOpen.value}
      style={width ? { '--width': `${width}px` } : {}}
    >
      {panel.isOpen.value && children}
      <div
        class="edge"
        role="separator"
        tabIndex={0}
        aria-label={`Width of the ${side} panel`}
        aria-orientation="vertical"
        aria-valuemin={NARROWEST}
        aria-valuemax={WIDEST}
        aria-valuenow={width ?? aside.current?.offsetWidth ?? NARROWEST}
        onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
        onPointerMove={drag}
        onKeyDown={nudge}
      />
    </aside>
  );
}

export function SideToggle({ panel }: { panel: SidePanel }) {
  const label = `${panel.isOpen.value ? 'Hide' : 'Show'} the ${panel.side} panel`;
  return (
    <Button
      action={{
        label,
        icon: ICONS[panel.side === 'left' ? 'collapseLeft' : 'collapseRight'],
        run: () => panel.toggle(),
      }}
      look="icon"
    />
  );
}
