import { signal } from '@preact/signals-core';
import type { Layer } from '../../../../formats/plot/primitives';
import { LINE_TYPES } from '../../../../formats/plot/styles';
import { isLevel } from '../../../../geometry/math/plane';
import { storeysOf } from '../../../../model/model';
import { capitalised } from '../../../../model/text/words';
import { recordsOfType } from '../../../../review/records';
import { removeAction } from '../../../../ui/actions';
import { ICONS } from '../../../../ui/icons';
import { type Action, choicesFor, type ListItem, type Panel, type Row } from '../../../../ui/panel';
import { rowsFor } from '../../../../ui/record-rows';
import type { SectionTool } from '../../../sections/ui';
import { itemsOf } from '../../drawing-items';
import { ELEVATIONS, type Framing, framingOfCut, framingOfElevation, framingOfStorey } from '../../framing';
import { type Drawing, type LayerLook, partsOfDrawing } from '../../records';
import { DRAWING_COLORS, scaleChoices } from './choices';
import type { DrawingEditor } from './drawing-editor';
import type { DrawingExports } from './export-actions';
import { statusRows } from './status-rows';
import { blockRows, styleRows } from './style-rows';

const WEIGHTS = [0.09, 0.13, 0.18, 0.25, 0.35, 0.5, 0.7];

/** The list of drawings and the ways to make one, or the one that is open. */
export function drawingsPanel(desk: DrawingEditor, exports: DrawingExports, sectionTool: SectionTool): Panel {
  const { toolbox } = desk;
  const { workspace } = toolbox;
  const part = signal<'frame' | 'layers' | 'styles' | 'blocks'>('frame');
  const openLayer = signal('');

  function make(name: string, frame: () => Framing): void {
    const made = workspace.commands.attempt(() =>
      workspace.review.run({ type: 'drawing', name: name.slice(0, 255), ...frame() }),
    );
    if (made) desk.show([...made.keys()][0]!);
  }

  function listRows(): Row[] {
    const sceneState = workspace.scene.committed.value;
    const drawings = recordsOfType(workspace.review.records.value, 'drawing');
    const { section } = sectionTool;
    const unavailable = workspace.scene.isLoaded.value ? undefined : 'The model is still loading.';
    const items = drawings.map((drawing): ListItem => ({
      key: drawing.id,
      label: drawing.name,
      detail: `1:${drawing.scale}`,
      icon: ICONS.drawings,
      actions: [removeAction(toolbox, drawing)],
      choose: () => desk.show(drawing.id),
    }));
    const plans = storeysOf(workspace.models).map((storey): ListItem => {
      const label = sceneState.revision.labelOf(storey.element);
      return {
        key: `${storey.element.model.key} ${storey.element.id}`,
        label,
        icon: ICONS.add,
        actions: [],
        choose: () => make(label, () => framingOfStorey(sceneState, storey)),
      };
    });
    const elevations = Object.entries(ELEVATIONS).map(([label, from]): Action => ({
      label,
      unavailable,
      run: () => make(`${label} elevation`, () => framingOfElevation(sceneState, from)),
    }));
    const cut: Action = {
      label: 'From the section plane',
      icon: ICONS.section,
      unavailable: section ? unavailable : 'Place a section first.',
      run: () =>
        section &&
        make(`${isLevel(section) ? 'Plan' : 'Section'} ${drawings.length + 1}`, () =>
          framingOfCut(sceneState, section),
        ),
    };
    return [
      items.length > 0
        ? { kind: 'list', label: 'Drawings', isTree: false, items }
        : { kind: 'text', text: 'There are no drawings yet. Make one below.' },
      { kind: 'heading', text: 'New section or elevation' },
      { kind: 'buttons', label: 'New section', actions: [cut] },
      { kind: 'buttons', label: 'New elevation', actions: elevations },
      ...(plans.length > 0 && !unavailable
        ? ([
            { kind: 'heading', text: 'New plan' },
            { kind: 'list', label: 'New plan', isTree: false, items: plans },
          ] as const)
        : []),
    ];
  }

  function frameRows(drawing: Drawing): Row[] {
    const field = rowsFor(workspace, drawing);
    const adjust = {
      label: 'Adjust in 3D',
      icon: ICONS.resize,
      isOn: toolbox.toolName.value === 'frame',
      run: () => ((desk.place.value = 'away'), toolbox.use('frame')),
    };
    const items = partsOfDrawing(workspace.review.records.value, 'viewport', drawing.id).map(
      (viewport): ListItem => ({
        key: viewport.id,
        label: viewport.name,
        detail: `1:${viewport.scale}`,
        icon: ICONS.viewport,
        isSelected: desk.chosen.value === viewport.id,
        actions: [removeAction(toolbox, viewport)],
        choose: () => (
          desk.isShown.value || desk.show(drawing.id),
          desk.annotate.use('select'),
          (desk.chosen.value = viewport.id)
        ),
      }),
    );
    return [
      field.text('Name', 'name'),
      field.menu('Scale', 'scale', scaleChoices(drawing.scale)),
      ...(['width', 'height', 'depth'] as const).map((name) => field.length(capitalised(name), name)),
      {
        kind: 'buttons',
        label: 'Frame',
        actions: [
          adjust,
          { label: 'Put on a sheet', icon: ICONS.sheets, run: () => desk.sheets.value?.place(drawing) },
        ],
      },
      { kind: 'buttons', label: 'Export the drawing', actions: exports.ofDrawing(drawing) },
      ...(items.length > 0
        ? ([
            { kind: 'heading', text: 'Viewports' },
            { kind: 'list', label: 'Viewports', isTree: false, items },
          ] as const)
        : []),
    ];
  }

  function layerRows(drawing: Drawing): Row[] {
    const items = itemsOf(drawing, desk.projections.of(drawing), {
      ...desk.sources.value,
      withLayersOff: true,
    });
    const layers = [...new Map(items.map(({ layer }) => [layer.name, layer])).values()].sort((a, b) =>
      a.name.localeCompare(b.name),
    );
    const change = ({ name }: Layer, look: LayerLook) =>
      workspace.commands.run({
        type: 'drawing',
        id: drawing.id,
        layers: { ...drawing.layers, [name]: { ...drawing.layers?.[name], ...look } },
      });
    const open = layers.find(({ name }) => name === openLayer.value);
    const menu = <Name extends keyof LayerLook>(
      label: string,
      name: Name,
      choices: readonly (readonly [Layer[Name], string])[],
    ): Row => ({
      kind: 'menu',
      label,
      isFolded: true,
      actions: choicesFor({ value: open![name] }, choices, (value) => change(open!, { [name]: value })),
    });
    const looks = open
      ? [
          menu(
            'Colour',
            'color',
            DRAWING_COLORS.some(([color]) => color === open.color)
              ? DRAWING_COLORS
              : [[open.color, 'Its own'], ...DRAWING_COLORS],
          ),
          menu(
            'Line',
            'lineType',
            LINE_TYPES.map((type) => [type, capitalised(type)]),
          ),
          menu(
            'Weight',
            'weight',
            WEIGHTS.map((weight) => [weight, `${weight} mm`]),
          ),
        ]
      : [{ kind: 'text', text: 'Choose a layer to change its colour, line and weight.' } as const];
    const listed = layers.map((layer): ListItem => ({
      key: layer.name,
      label: layer.name,
      detail: layer.isOff ? 'off' : '',
      icon: ICONS.swatch,
      swatch: layer.color,
      isDimmed: layer.isOff,
      isSelected: layer === open,
      actions: [
        {
          label: `${layer.isOff ? 'Show' : 'Hide'} ${layer.name}`,
          icon: layer.isOff ? ICONS.show : ICONS.hide,
          run: () => change(layer, { isOff: !layer.isOff }),
        },
      ],
      choose: () => void (openLayer.value = layer.name),
    }));
    return [...looks, { kind: 'list', label: 'Layers', isTree: false, items: listed }];
  }

  return {
    title: 'Drawings',
    icon: ICONS.drawings,
    rows(): Row[] {
      const drawing = desk.drawing.value;
      if (!drawing) return listRows();
      const places = choicesFor(
        desk.place,
        [
          ['flat', workspace.navigation.isImmersed.value ? 'On an easel' : 'On paper'],
          ['model', 'In place'],
        ],
        (place) => desk.show(drawing.id, place === 'model' ? place : 'flat'),
      );
      const back = {
        label: 'All drawings',
        icon: ICONS.back,
        run: () => (desk.putAway(), (desk.subject.value = undefined)),
      };
      const parts = {
        frame: () => frameRows(drawing),
        layers: () => layerRows(drawing),
        styles: () => styleRows(desk),
        blocks: () => blockRows(desk),
      };
      return [
        { kind: 'title', text: drawing.name },
        { kind: 'buttons', label: 'Show', actions: [back, ...places] },
        ...statusRows(desk, [drawing]),
        {
          kind: 'buttons',
          label: 'Part',
          actions: choicesFor(part, [
            ['frame', 'Frame'],
            ['layers', 'Layers'],
            ['styles', 'Styles'],
            ['blocks', 'Blocks'],
          ]),
        },
        ...parts[part.value](),
      ];
    },
  };
}
