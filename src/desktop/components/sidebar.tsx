import type { ComponentChildren } from 'preact';
import { useRef } from 'preact/hooks';
import { ICONS } from '../../ui/icons';
import { MAX_PANEL_WIDTH, MIN_PANEL_WIDTH, type SidePanel } from '../side-panels';
import { Button } from './button';

/** How far an arrow key moves the edge, in CSS pixels. */
const KEY_STEP = 24;

interface Props {
  panel: SidePanel;
  label: string;
  children: ComponentChildren;
}

/** A panel beside the view, whose inner edge is dragged, or moved with the arrow keys. */
export function Sidebar({ panel, label, children }: Props) {
  const aside = useRef<HTMLElement>(null);
  const { side } = panel;
  const wideningSign = side === 'left' ? 1 : -1;
  const drag = ({ currentTarget, pointerId, clientX }: PointerEvent & { currentTarget: HTMLElement }) => {
    if (!aside.current || !currentTarget.hasPointerCapture(pointerId)) return;
    const { left, right } = aside.current.getBoundingClientRect();
    panel.resize(side === 'left' ? clientX - left : right - clientX);
  };
  const nudge = (event: KeyboardEvent) => {
    const step = { ArrowRight: KEY_STEP, ArrowLeft: -KEY_STEP }[event.key];
    if (!step || !aside.current) return;
    event.preventDefault();
    event.stopPropagation();
    panel.resize(aside.current.offsetWidth + wideningSign * step);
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
        aria-valuemin={MIN_PANEL_WIDTH}
        aria-valuemax={MAX_PANEL_WIDTH}
        aria-valuenow={width ?? aside.current?.offsetWidth ?? MIN_PANEL_WIDTH}
        onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
        onPointerMove={drag}
        onKeyDown={nudge}
      />
    </aside>
  );
}

export function SidebarToggle({ panel }: { panel: SidePanel }) {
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
