import { clamp } from '../../../../../geometry/math/vector';
import { removeAction } from '../../../../../ui/actions';
import { ICONS } from '../../../../../ui/icons';
import { type Action, choiceActions, type Row } from '../../../../../ui/panel';
import { recordFieldRows } from '../../../../../ui/record-rows';
import { type AnnotateOptions, DEFAULT_ENCLOSURE, ENCLOSURES } from '../../../annotations/annotation-kind';
import * as ANNOTATION_KINDS from '../../../annotations/kinds';
import { type Annotation, STANDARD_STYLE, type Viewport } from '../../../records';
import { ANNOTATE_MODES, SELECT_MODE, VIEWPORT_MODE } from '../annotate-state';
import { blockChoices, scaleChoices, styleChoices, wordChoices } from '../choices';
import { ALL_SHEETS, type DrawingEditor } from '../drawing-editor';
import type { DrawingExports } from '../export-actions';
import { statusRows } from '../status-rows';
import type { AnnotateTool } from './annotate-tool';
import type { PlacedRecord } from './paper-selection';

const SMALLEST_EASEL_ZOOM = 0.5;
const LARGEST_EASEL_ZOOM = 4;

/** The Annotate tool's own options, or the fields of what it has chosen. */
export function annotateOptionRows(
  tool: AnnotateTool,
  editor: DrawingEditor,
  exports: DrawingExports,
): Row[] {
  if (!editor.isShown.value) return [];
  const { chosen } = tool.selection;
  if (chosen) return chosenRows(editor, chosen, exports);
  return [
    ...(editor.activeDrawing.value ? modeRows(editor) : []),
    ...styleMenu(editor),
    ...statusRows(editor, editor.drawingsShown()),
    { kind: 'buttons', label: 'Paper', actions: paperActions(tool, editor) },
  ];
}

function modeRows(editor: DrawingEditor): Row[] {
  const { mode } = editor.annotate;
  // A viewport is added on its drawing, and not on a sheet.
  const modes = ANNOTATE_MODES.filter((each) => each !== VIEWPORT_MODE || editor.drawing.value);
  const choices = modes.map((each) => [each, each.label] as const);
  const menu: Row = {
    kind: 'menu',
    label: 'Add',
    actions: choiceActions(mode, choices, (each) => editor.useMode(each)),
  };
  const { option } = mode.value;
  return option ? [menu, optionMenu(option, editor)] : [menu];
}

function optionMenu(option: keyof AnnotateOptions, { annotate, records }: DrawingEditor): Row {
  switch (option) {
    case 'enclosure':
      return {
        kind: 'menu',
        label: 'Around',
        actions: choiceActions(annotate.enclosure, wordChoices(ENCLOSURES)),
      };
    case 'block':
      return {
        kind: 'menu',
        label: 'Block',
        isFolded: true,
        actions: choiceActions(annotate.block, blockChoices(records)),
      };
    case 'direction':
      return {
        kind: 'menu',
        label: 'Along',
        actions: choiceActions(annotate.direction, [
          ['aligned', 'The points'],
          ['right', 'Across'],
          ['up', 'Upright'],
        ]),
      };
  }
}

function styleMenu({ annotate, records }: DrawingEditor): Row[] {
  const styles = styleChoices(records);
  if (annotate.mode.value === SELECT_MODE || styles.length <= 1) return [];
  return [{ kind: 'menu', label: 'Style', isFolded: true, actions: choiceActions(annotate.style, styles) }];
}

function paperActions(tool: AnnotateTool, editor: DrawingEditor): Action[] {
  const { easelZoom } = editor;
  const zoomAction = (label: string, factor: number): Action => ({
    label,
    run() {
      easelZoom.value = clamp(easelZoom.value * factor, SMALLEST_EASEL_ZOOM, LARGEST_EASEL_ZOOM);
    },
  });
  function leaveViewport(): void {
    editor.useMode(SELECT_MODE);
    editor.activateViewport(undefined);
  }

  const actions: Action[] = [];
  if (tool.canFinish) actions.push({ label: 'Finish', icon: ICONS.confirm, run: () => tool.finish() });
  if (editor.activeViewportId.value) actions.push({ label: 'Leave the viewport', run: leaveViewport });
  const isOnEasel = editor.workspace.navigation.isImmersed.value && editor.place.value === 'flat';
  if (isOnEasel) actions.push(zoomAction('Larger', Math.SQRT2), zoomAction('Smaller', Math.SQRT1_2));
  const closeLabel = editor.fillsView.value ? 'Back to 3D' : 'Put away';
  actions.push({ label: closeLabel, icon: ICONS.close, run: () => editor.putAway() });
  return actions;
}

function chosenRows(editor: DrawingEditor, { record, placed }: PlacedRecord, exports: DrawingExports): Row[] {
  const fields =
    record.type === 'viewport'
      ? viewportRows(editor, record, exports.buttonsFor(placed.drawing, record))
      : annotationRows(editor, record);
  const done: Action = {
    label: 'Done',
    icon: ICONS.confirm,
    run() {
      editor.chosenId.value = undefined;
    },
  };
  return [
    ...fields,
    { kind: 'buttons', label: 'Chosen', actions: [removeAction(editor.toolbox, record), done] },
  ];
}

function annotationRows({ workspace, records }: DrawingEditor, annotation: Annotation): Row[] {
  const field = recordFieldRows(workspace, annotation);
  const { editableFields } = ANNOTATION_KINDS[annotation.kind];
  const rows = [field.menu('Style', 'style', styleChoices(records), STANDARD_STYLE.id)];
  if (editableFields.includes('enclosure')) {
    rows.push(field.menu('Around', 'enclosure', wordChoices(ENCLOSURES), DEFAULT_ENCLOSURE));
  }
  if (annotation.text !== undefined) rows.push(field.text('Text', 'text', 'lines'));
  if (editableFields.includes('degrees')) rows.push(field.number('Rotation', 'degrees', '°'));
  if (editableFields.includes('factor')) rows.push(field.number('Scale', 'factor', '', 1));
  return rows;
}

function viewportRows(editor: DrawingEditor, viewport: Viewport, exportButtons: readonly Action[]): Row[] {
  const field = recordFieldRows(editor.workspace, viewport);
  const nextStep: Action =
    editor.subject.value === ALL_SHEETS
      ? { label: 'Annotate in it', icon: ICONS.annotate, run: () => editor.activateViewport(viewport) }
      : {
          label: 'Put on a sheet',
          icon: ICONS.sheets,
          run: () => editor.sheetProvider.value?.placeOnSheet(viewport),
        };
  return [
    field.text('Name', 'name'),
    field.menu('Scale', 'scale', scaleChoices(viewport.scale)),
    { kind: 'buttons', label: 'Viewport', actions: [nextStep, ...exportButtons] },
  ];
}
