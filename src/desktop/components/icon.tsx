import { h } from 'preact';
import type { Icon as IconData } from '../../panels/icons';

export function Icon({ icon }: { icon: IconData }) {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      {icon.map(([tag, attributes]) => h(tag, attributes))}
    </svg>
  );
}
