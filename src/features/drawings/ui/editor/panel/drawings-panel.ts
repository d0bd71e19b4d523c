import { signal } from '@preact/signals-core';
import { ICONS } from '../../../../../ui/icons';
import { type Action, choiceActions, type Panel, type Row } from '../../../../../ui/panel';
import type { SectionTool } from '../../../../sections/ui';
import type { Drawing } from '../../../records';
import { wordChoices } from '../choices';
import type { DrawingEditor } from '../drawing-editor';
import type { DrawingExports } from '../export-actions';
import { statusRows } from '../status-rows';
import { blockRows } from './block-rows';
import { frameRows } from './frame-rows';
import { layerRows } from './layer-rows';
import { drawingListRows } from './list-rows';
import { styleRows } from './style-rows';

/** The list of drawings and the ways to make one, or the drawing that is open. */
export function drawingsPanel(
  editor: DrawingEditor,
  exports: DrawingExports,
  sectionTool: SectionTool,
): Panel {
  const tab = signal<'frame' | 'layers' | 'styles' | 'blocks'>('frame');
  const openLayerName = signal('');

  function tabRows(drawing: Drawing): Row[] {
    switch (tab.value) {
      case 'frame':
        return frameRows(editor, drawing, exports);
      case 'layers':
        return layerRows(editor, drawing, openLayerName);
      case 'styles':
        return styleRows(editor);
      case 'blocks':
        return blockRows(editor, drawing);
    }
  }

  function rows(): Row[] {
    const drawing = editor.drawing.value;
    if (!drawing) return drawingListRows(editor, sectionTool.activePlane);
    const tabs = choiceActions(tab, wordChoices(['frame', 'layers', 'styles', 'blocks']));
    return [
      { kind: 'title', text: drawing.name },
      { kind: 'buttons', label: 'Show', actions: showActions(editor, drawing) },
      ...statusRows(editor, [drawing]),
      { kind: 'buttons', label: 'Part', actions: tabs },
      ...tabRows(drawing),
    ];
  }

  return { title: 'Drawings', icon: ICONS.drawings, rows };
}

/** The way back to the list, and the places where the drawing can be shown. */
function showActions(editor: DrawingEditor, drawing: Drawing): Action[] {
  const back: Action = {
    label: 'All drawings',
    icon: ICONS.back,
    run() {
      editor.putAway();
      editor.subject.value = undefined;
    },
  };
  const placeAction = (place: 'flat' | 'model', label: string): Action => ({
    label,
    isOn: editor.place.value === place,
    run: () => editor.show(drawing.id, place),
  });
  const flatLabel = editor.workspace.navigation.isImmersed.value ? 'On an easel' : 'On paper';
  return [back, placeAction('flat', flatLabel), placeAction('model', 'In place')];
}
