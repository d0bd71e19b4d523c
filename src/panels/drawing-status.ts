import { BOARD, type Desk } from '../drawing/desk';
import type { Drawing } from '../review/drafting';
import type { Row } from './description';
import { ICONS } from './icons';

/** Says that drawings are being projected, or are out of date. */
export function statusRows(desk: Desk, drawings: readonly Drawing[]): Row[] {
  const progress = desk.surveys.progress.value;
  const stale = drawings.filter((drawing) => !desk.surveys.isCurrent(drawing));
  if (!progress && stale.length === 0) return [];
  const text = progress
    ? `Drawing ${progress.name}: ${Math.round(100 * progress.fraction)}%`
    : desk.subject.value === BOARD
      ? `Out of date: ${stale.map(({ name }) => name).join(', ')}`
      : 'Out of date';
  const action = progress
    ? { label: 'Cancel', run: () => desk.surveys.cancel() }
    : { label: 'Update', icon: ICONS.rotate, run: () => stale.forEach((drawing) => desk.update(drawing)) };
  return [
    { kind: 'text', text, isWarning: !progress },
    { kind: 'buttons', label: 'Status', actions: [action] },
  ];
}
