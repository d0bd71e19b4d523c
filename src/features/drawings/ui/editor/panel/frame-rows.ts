import { removeAction } from '../../../../../ui/actions';
import { ICONS } from '../../../../../ui/icons';
import type { Action, ListItem, Row } from '../../../../../ui/panel';
import { recordFieldRows } from '../../../../../ui/record-rows';
import { type Drawing, viewportsOf } from '../../../records';
import { SELECT_MODE } from '../annotate-state';
import { scaleChoices } from '../choices';
import type { DrawingEditor } from '../drawing-editor';
import type { DrawingExports } from '../export-actions';

/** A drawing's name, scale and size, with its exports and its viewports. */
export function frameRows(editor: DrawingEditor, drawing: Drawing, exports: DrawingExports): Row[] {
  const { toolbox, workspace } = editor;
  const field = recordFieldRows(workspace, drawing);
  const adjust: Action = {
    label: 'Adjust in 3D',
    icon: ICONS.resize,
    isOn: toolbox.toolName.value === 'frame',
    run() {
      editor.place.value = 'away';
      toolbox.use('frame');
    },
  };
  const placeOnSheet: Action = {
    label: 'Put on a sheet',
    icon: ICONS.sheets,
    run: () => editor.sheetProvider.value?.placeOnSheet(drawing),
  };
  return [
    field.text('Name', 'name'),
    field.menu('Scale', 'scale', scaleChoices(drawing.scale)),
    field.length('Width', 'width'),
    field.length('Height', 'height'),
    field.length('Depth', 'depth'),
    { kind: 'buttons', label: 'Frame', actions: [adjust, placeOnSheet] },
    { kind: 'buttons', label: 'Export the drawing', actions: exports.buttonsFor(drawing) },
    ...viewportListRows(editor, drawing),
  ];
}

function viewportListRows(editor: DrawingEditor, drawing: Drawing): Row[] {
  const items = viewportsOf(editor.records, drawing).map((viewport): ListItem => ({
    key: viewport.id,
    label: viewport.name,
    detail: `1:${viewport.scale}`,
    icon: ICONS.viewport,
    isSelected: editor.chosenId.value === viewport.id,
    actions: [removeAction(editor.toolbox, viewport)],
    choose() {
      if (!editor.isShown.value) editor.show(drawing.id);
      editor.useMode(SELECT_MODE);
      editor.chosenId.value = viewport.id;
    },
  }));
  if (items.length === 0) return [];
  return [
    { kind: 'heading', text: 'Viewports' },
    { kind: 'list', label: 'Viewports', isTree: false, items },
  ];
}
