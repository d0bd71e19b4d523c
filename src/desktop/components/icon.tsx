import { h } from 'preact';
import type { Icon as IconData } from '../../ui/icons';

export function Icon({ icon, color }: { icon: IconData; color?: string | undefined }) {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true" style={{ color }}>
      {icon.map(([tag, attributes]) => h(tag, attributes))}
    </svg>
  );
}
