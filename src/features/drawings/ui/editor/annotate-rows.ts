import { capitalised } from '../../../../model/text/words';
import { removeAction } from '../../../../ui/actions';
import { ICONS } from '../../../../ui/icons';
import { type Action, choicesFor, type Row } from '../../../../ui/panel';
import { rowsFor } from '../../../../ui/record-rows';
import {
  type Annotation,
  drawingOf,
  ENCLOSURES,
  STANDARD_STYLE,
  stylesIn,
  type Viewport,
} from '../../records';
import { type AnnotateMode, MODES } from './annotate-tool';
import { scaleChoices } from './choices';
import { BOARD, type DrawingEditor } from './drawing-editor';
import type { DrawingExports } from './export-actions';
import { statusRows } from './status-rows';
import { blockChoices } from './style-rows';

const enclosures = ENCLOSURES.map((each) => [each, capitalised(each)] as const);

/** The annotate tool's own options, and the fields of what it has chosen. */
export function annotateRows(desk: DrawingEditor, exports: DrawingExports): Row[] {
  const { annotate: tool, toolbox, easelZoom } = desk;
  const { chosen } = tool.editor;
  const mode = tool.mode.value;
  const { records } = desk.sources.value;
  if (!desk.isShown.value) return [];
  if (chosen) {
    const done = { label: 'Done', icon: ICONS.confirm, run: () => void (desk.chosen.value = undefined) };
    const rows =
      chosen.type === 'viewport' ? viewportRows(desk, chosen, exports) : annotationRows(desk, chosen);
    return [...rows, { kind: 'buttons', label: 'Chosen', actions: [removeAction(toolbox, chosen), done] }];
  }
  const modes = (Object.keys(MODES) as AnnotateMode[])
    .filter((each) => each !== 'viewport' || desk.drawing.value)
    .map((each) => [each, MODES[each].label] as const);
  const styles = stylesIn(records).map(({ id, name }) => [id, name] as const);
  const own: Row[] =
    mode === 'callout'
      ? [{ kind: 'menu', label: 'Around', actions: choicesFor(tool.enclosure, enclosures) }]
      : mode === 'stamp'
        ? [
            {
              kind: 'menu',
              label: 'Block',
              isFolded: true,
              actions: choicesFor(tool.block, blockChoices(records)),
            },
          ]
        : mode === 'dimension' || mode === 'chain'
          ? [
              {
                kind: 'menu',
                label: 'Along',
                actions: choicesFor(tool.direction, [
                  ['aligned', 'The points'],
                  ['right', 'Across'],
                  ['up', 'Upright'],
                ]),
              },
            ]
          : [];
  const isOnEasel = toolbox.workspace.navigation.isImmersed.value && desk.place.value === 'flat';
  const zoom = (label: string, factor: number): Action => ({
    label,
    run: () => void (easelZoom.value = Math.max(0.5, Math.min(4, easelZoom.value * factor))),
  });
  const actions: Action[] = [
    ...(tool.canFinish ? [{ label: 'Finish', icon: ICONS.confirm, run: () => tool.finish() }] : []),
    ...(desk.activeViewport.value
      ? [{ label: 'Leave the viewport', run: () => (tool.use('select'), tool.editor.workIn(undefined)) }]
      : []),
    ...(isOnEasel ? [zoom('Larger', Math.SQRT2), zoom('Smaller', Math.SQRT1_2)] : []),
    { label: desk.fillsView.value ? 'Back to 3D' : 'Put away', icon: ICONS.close, run: () => desk.putAway() },
  ];
  return [
    ...(desk.worksheet.value
      ? [
          {
            kind: 'menu',
            label: 'Add',
            actions: choicesFor(tool.mode, modes, (each) => tool.use(each)),
          } as const,
          ...own,
        ]
      : []),
    ...(mode !== 'select' && styles.length > 1
      ? [{ kind: 'menu', label: 'Style', isFolded: true, actions: choicesFor(tool.style, styles) } as const]
      : []),
    ...statusRows(desk, desk.drawingsShown()),
    { kind: 'buttons', label: 'Paper', actions },
  ];
}

function annotationRows({ toolbox, sources }: DrawingEditor, annotation: Annotation): Row[] {
  const field = rowsFor(toolbox.workspace, annotation);
  const { kind } = annotation;
  const { records } = sources.value;
  return [
    field.menu(
      'Style',
      'style',
      stylesIn(records).map(({ id, name }) => [id, name]),
      STANDARD_STYLE.id,
    ),
    ...(kind === 'callout' ? [field.menu('Around', 'enclosure', enclosures, 'cloud')] : []),
    ...(annotation.text === undefined ? [] : [field.text('Text', 'text', 'lines')]),
    ...(kind === 'stamp' || kind === 'text' ? [field.number('Rotation', 'degrees', '°')] : []),
    ...(kind === 'stamp' ? [field.number('Scale', 'factor', '', 1)] : []),
  ];
}

function viewportRows(desk: DrawingEditor, viewport: Viewport, exports: DrawingExports): Row[] {
  const field = rowsFor(desk.toolbox.workspace, viewport);
  const drawing = drawingOf(desk.sources.value.records, viewport)!;
  const next =
    desk.subject.value === BOARD
      ? { label: 'Annotate in it', icon: ICONS.annotate, run: () => desk.annotate.editor.workIn(viewport) }
      : { label: 'Put on a sheet', icon: ICONS.sheets, run: () => desk.sheets.value?.place(viewport) };
  return [
    field.text('Name', 'name'),
    field.menu('Scale', 'scale', scaleChoices(viewport.scale)),
    { kind: 'buttons', label: 'Viewport', actions: [next, ...exports.ofDrawing(drawing, viewport)] },
  ];
}

export const frameRows = (desk: DrawingEditor): Row[] => [
  {
    kind: 'choice',
    label: 'Handles',
    actions: choicesFor(desk.frame.mode, [
      ['face', 'Push'],
      ['translate', 'Shift'],
      ['rotate', 'Turn'],
    ]),
  },
  {
    kind: 'buttons',
    label: 'Frame',
    actions: desk.drawing.value
      ? [{ label: 'Show the drawing', icon: ICONS.drawings, run: () => desk.show(desk.subject.value!) }]
      : [],
  },
];
