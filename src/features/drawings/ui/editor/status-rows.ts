import { ICONS } from '../../../../ui/icons';
import type { Row } from '../../../../ui/panel';
import type { Drawing } from '../../records';
import { BOARD, type DrawingEditor } from './drawing-editor';

/** Says that drawings are being projected, or are out of date. */
export function statusRows(desk: DrawingEditor, drawings: readonly Drawing[]): Row[] {
  const progress = desk.projections.progress.value;
  const stale = drawings.filter((drawing) => !desk.projections.isCurrent(drawing));
  if (!progress && stale.length === 0) return [];
  const text = progress
    ? `Drawing ${progress.name}: ${Math.round(100 * progress.fraction)}%`
    : desk.subject.value === BOARD
      ? `Out of date: ${stale.map(({ name }) => name).join(', ')}`
      : 'Out of date';
  const action = progress
    ? { label: 'Cancel', run: () => desk.projections.cancel() }
    : { label: 'Update', icon: ICONS.rotate, run: () => stale.forEach((drawing) => desk.update(drawing)) };
  return [
    { kind: 'text', text, isWarning: !progress },
    { kind: 'buttons', label: 'Status', actions: [action] },
  ];
}
