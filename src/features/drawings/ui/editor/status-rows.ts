import { ICONS } from '../../../../ui/icons';
import type { Action, Row } from '../../../../ui/panel';
import type { Drawing } from '../../records';
import { ALL_SHEETS, type DrawingEditor } from './drawing-editor';

/** Says that drawings are being projected, or are out of date. */
export function statusRows(editor: DrawingEditor, drawings: readonly Drawing[]): Row[] {
  const { projections } = editor;
  const progress = projections.progress.value;
  if (progress) {
    const text = `Drawing ${progress.name}: ${Math.round(100 * progress.fraction)}%`;
    return [
      { kind: 'text', text, isWarning: false },
      statusButton({ label: 'Cancel', run: () => projections.cancel() }),
    ];
  }
  const stale = drawings.filter((drawing) => !projections.isCurrent(drawing));
  if (stale.length === 0) return [];
  const names = stale.map(({ name }) => name).join(', ');
  const text = editor.subject.value === ALL_SHEETS ? `Out of date: ${names}` : 'Out of date';
  return [
    { kind: 'text', text, isWarning: true },
    statusButton({ label: 'Update', icon: ICONS.rotate, run: () => editor.reproject(stale) }),
  ];
}

function statusButton(action: Action): Row {
  return { kind: 'buttons', label: 'Status', actions: [action] };
}
