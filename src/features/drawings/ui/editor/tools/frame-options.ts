import { ICONS } from '../../../../../ui/icons';
import { type Action, choiceActions, type Row } from '../../../../../ui/panel';
import type { DrawingEditor } from '../drawing-editor';
import type { FrameTool } from './frame-tool';

export function frameOptionRows(tool: FrameTool, editor: Pick<DrawingEditor, 'drawing' | 'show'>): Row[] {
  const drawing = editor.drawing.value;
  const modes = choiceActions(tool.mode, [
    ['face', 'Push'],
    ['translate', 'Shift'],
    ['rotate', 'Turn'],
  ]);
  const actions: Action[] = drawing
    ? [{ label: 'Show the drawing', icon: ICONS.drawings, run: () => editor.show(drawing.id) }]
    : [];
  return [
    { kind: 'choice', label: 'Handles', actions: modes },
    { kind: 'buttons', label: 'Frame', actions },
  ];
}
