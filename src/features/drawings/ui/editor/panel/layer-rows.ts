import type { Signal } from '@preact/signals-core';
import type { Layer } from '../../../../../formats/plot/primitives';
import { LINE_TYPES } from '../../../../../formats/plot/styles';
import { ICONS } from '../../../../../ui/icons';
import { choiceActions, type ListItem, type Row } from '../../../../../ui/panel';
import { drawingItems } from '../../../drawing-items';
import type { LayerOverride } from '../../../layers';
import type { Drawing } from '../../../records';
import { COLOR_CHOICES, wordChoices } from '../choices';
import type { DrawingEditor } from '../drawing-editor';

/** In millimetres. */
const LINE_WEIGHTS = [0.09, 0.13, 0.18, 0.25, 0.35, 0.5, 0.7];

/** The layers that a drawing has anything on, with the look of the one that is open. */
export function layerRows(editor: DrawingEditor, drawing: Drawing, openLayerName: Signal<string>): Row[] {
  const layers = layersInUse(editor, drawing);
  const openLayer = layers.find(({ name }) => name === openLayerName.value);

  function overrideLayer({ name }: Layer, override: LayerOverride): void {
    const overrides = { ...drawing.layers, [name]: { ...drawing.layers?.[name], ...override } };
    editor.workspace.commands.run({ type: 'drawing', id: drawing.id, layers: overrides });
  }

  const items = layers.map((layer): ListItem => ({
    key: layer.name,
    label: layer.name,
    detail: layer.isOff ? 'off' : '',
    icon: ICONS.swatch,
    swatch: layer.color,
    isDimmed: layer.isOff,
    isSelected: layer === openLayer,
    actions: [
      {
        label: `${layer.isOff ? 'Show' : 'Hide'} ${layer.name}`,
        icon: layer.isOff ? ICONS.show : ICONS.hide,
        run: () => overrideLayer(layer, { isOff: !layer.isOff }),
      },
    ],
    choose() {
      openLayerName.value = layer.name;
    },
  }));
  const list: Row = { kind: 'list', label: 'Layers', isTree: false, items };
  if (!openLayer)
    return [{ kind: 'text', text: 'Choose a layer to change its colour, line and weight.' }, list];
  return [...lookMenus(openLayer, (override) => overrideLayer(openLayer, override)), list];
}

function layersInUse(editor: DrawingEditor, drawing: Drawing): Layer[] {
  const inputs = { ...editor.inputs.value, withLayersOff: true };
  const items = drawingItems(drawing, editor.projections.of(drawing), inputs);
  const layersByName = new Map(items.map(({ layer }) => [layer.name, layer]));
  return [...layersByName.values()].sort((a, b) => a.name.localeCompare(b.name));
}

function lookMenus(layer: Layer, change: (override: LayerOverride) => void): Row[] {
  const menu = <Field extends keyof LayerOverride>(
    label: string,
    field: Field,
    choices: readonly (readonly [Layer[Field], string])[],
  ): Row => ({
    kind: 'menu',
    label,
    isFolded: true,
    actions: choiceActions({ value: layer[field] }, choices, (value) => change({ [field]: value })),
  });
  const hasListedColor = COLOR_CHOICES.some(([color]) => color === layer.color);
  const colors = hasListedColor ? COLOR_CHOICES : [[layer.color, 'Its own'] as const, ...COLOR_CHOICES];
  const weights = LINE_WEIGHTS.map((weight) => [weight, `${weight} mm`] as const);
  return [
    menu('Colour', 'color', colors),
    menu('Line', 'lineType', wordChoices(LINE_TYPES)),
    menu('Weight', 'weight', weights),
  ];
}
