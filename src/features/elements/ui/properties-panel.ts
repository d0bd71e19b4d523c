import { signal, type Signal } from '@preact/signals-core';
import { pointOutOf } from '../../../geometry/math/axes';
import { boxCentre, isEmptyBox } from '../../../geometry/math/box';
import { length, subtract } from '../../../geometry/math/vector';
import { messageOf } from '../../../ifc/input-error';
import type { PropertyGroup } from '../../../ifc/properties/property-group';
import type { Element } from '../../../model/element';
import { formatLength, formatOffset } from '../../../model/text/format-quantity';
import type { Units } from '../../../model/text/units';
import type { FeatureContext } from '../../../registry/feature-context';
import { lockedIn } from '../../../review/edits/editability';
import { withEdits } from '../../../review/edits/edited-properties';
import type { Revision } from '../../../review/edits/revision';
import { ICONS } from '../../../ui/icons';
import type { Panel, Row } from '../../../ui/panel';
import { shapeHandles } from '../../proposals/ui';
import { askForName, askForProperty } from './property-prompts';

export function propertiesPanel(context: FeatureContext): Panel {
  const { workspace } = context;
  let latest: { element: Element; groups: Signal<PropertyGroup[] | string> } | undefined;

  // Asking only when the rows are wanted keeps the file's properties unread until somebody looks.
  function fileGroups(element: Element): PropertyGroup[] | string {
    if (latest?.element !== element) {
      const groups = signal<PropertyGroup[] | string>('Reading properties…');
      latest = { element, groups };
      context.platform.propertiesOf(element).then(
        (read) => (groups.value = read),
        (error: unknown) => (groups.value = messageOf(error)),
      );
    }
    return latest.groups.value;
  }

  function groupRows(
    { kind, name: set, fromType, properties }: PropertyGroup,
    selected: readonly Element[],
  ): Row[] {
    const rows = properties.map(({ name, value, editable }): Row => {
      const run =
        kind === 'attributes' && name === 'Name'
          ? () => askForName(workspace, selected)
          : kind !== 'decoded' && editable
            ? () => askForProperty(workspace, selected, { set, name }, editable)
            : undefined;
      return { kind: 'field', name, value, edit: run && { label: `Change ${name}`, icon: ICONS.edit, run } };
    });
    return [{ kind: 'heading', text: set, detail: fromType ? 'from type' : undefined }, ...rows];
  }

  return {
    title: 'Properties',
    icon: ICONS.properties,
    rows() {
      const selected = workspace.selection.elements.value;
      const revision = workspace.scene.revision.value;
      const element = selected.at(-1);
      if (!element)
        return [
          { kind: 'text', text: 'Select an element, in the view or in the tree, to see its properties.' },
        ];
      const { original, generated, addedBy } = revision.stateOf(element);
      const storey = revision.storeyOf(element);
      const facts = {
        Selection:
          selected.length > 1 &&
          `${selected.length} elements. This is the latest, and a change applies to all`,
        Model: workspace.models.length > 1 && element.model.fileName,
        Storey: storey && revision.labelOf(storey),
        'Copy of': original && revision.labelOf(original),
        'Added by': addedBy?.author,
        Moved: !addedBy && movement(revision, element, workspace.settings.units.value),
        Locked: lockedIn(workspace.review.records.value, revision).has(element) && 'Yes',
      };
      const groups = generated
        ? proposalGroups(revision, element, workspace.settings.units.value)
        : fileGroups(original ?? element);
      return [
        { kind: 'title', text: revision.labelOf(element), detail: element.className },
        ...Object.entries(facts).flatMap(([name, value]): Row[] =>
          value ? [{ kind: 'field', name, value }] : [],
        ),
        ...(typeof groups === 'string'
          ? [{ kind: 'text', text: groups } as const]
          : withEdits(groups, revision, element).flatMap((group) => groupRows(group, selected))),
      ];
    },
  };
}

function movement(revision: Revision, element: Element, units: Units): string | undefined {
  const centre = isEmptyBox(element.box) ? undefined : boxCentre(element.box);
  const offset = centre && subtract(pointOutOf(revision.transformOf(element), centre), centre);
  return offset && length(offset) >= 0.0005 ? formatOffset(offset, units) : undefined;
}

function proposalGroups(revision: Revision, element: Element, units: Units): PropertyGroup[] {
  const sizes = shapeHandles(revision, element).flatMap(({ size }) =>
    size ? { name: size.name, value: formatLength(size.metres, units) } : [],
  );
  return [{ kind: 'attributes', name: 'Attributes', fromType: false, properties: sizes }];
}
