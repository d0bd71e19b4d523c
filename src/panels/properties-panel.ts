import { signal, type Signal } from '@preact/signals-core';
import { formatOffset } from '../drawing/format';
import { messageOf } from '../ifc/input-error';
import type { PropertyGroup } from '../ifc/properties/property-group';
import { displayName, storeyOf, type Element } from '../model/element';
import type { PanelContext } from './context';
import type { Panel, Row } from './description';
import { ICONS } from './icons';

export function propertiesPanel(context: PanelContext): Panel {
  const { workspace } = context.toolbox;
  let latest: { element: Element; rows: Signal<Row[]> } | undefined;

  // Asking only when the rows are wanted keeps the file's properties unread until somebody looks.
  function fileRows(element: Element): Row[] {
    if (latest?.element !== element) {
      const rows = signal<Row[]>([{ kind: 'text', text: 'Reading properties…' }]);
      latest = { element, rows };
      context.propertiesOf(element).then(
        (groups) => (rows.value = groups.flatMap(groupRows)),
        (error: unknown) => (rows.value = [{ kind: 'text', text: messageOf(error) }]),
      );
    }
    return latest.rows.value;
  }

  return {
    title: 'Properties',
    icon: ICONS.properties,
    rows() {
      const selected = workspace.selection.elements.value;
      const element = selected.at(-1);
      if (!element)
        return [
          { kind: 'text', text: 'Select an element, in the view or in the tree, to see its properties.' },
        ];
      const storey = storeyOf(element);
      const offset = workspace.committed.value.offsets.get(element);
      const facts = {
        Selection: selected.length > 1 && `${selected.length} elements, of which this is the latest`,
        Model: workspace.models.length > 1 && element.model.fileName,
        Storey: storey && displayName(storey),
        Moved: offset && formatOffset(offset),
      };
      return [
        { kind: 'title', text: displayName(element), detail: element.className },
        ...Object.entries(facts).flatMap(([name, value]): Row[] =>
          value ? [{ kind: 'field', name, value }] : [],
        ),
        ...fileRows(element),
      ];
    },
  };
}

function groupRows({ name, fromType, properties }: PropertyGroup): Row[] {
  return [
    { kind: 'heading', text: name, detail: fromType ? 'from type' : undefined },
    ...properties.map((property): Row => ({ kind: 'field', ...property })),
  ];
}
