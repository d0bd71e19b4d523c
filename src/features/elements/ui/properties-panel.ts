import { signal, type Signal } from '@preact/signals-core';
import { pointFromLocal } from '../../../geometry/math/axes';
import { boxCentre, isEmptyBox } from '../../../geometry/math/box';
import { length, subtract } from '../../../geometry/math/vector';
import { messageOf } from '../../../ifc/input-error';
import type { Property, PropertyGroup } from '../../../ifc/properties/property-group';
import type { Workspace } from '../../../interaction/workspace';
import type { Element } from '../../../model/element';
import { formatLength, formatOffset } from '../../../model/text/format-quantity';
import type { Units } from '../../../model/text/units';
import type { Platform } from '../../../registry/platform';
import { lockedElements } from '../../../review/edits/editability';
import { propertiesWithEdits } from '../../../review/edits/edited-properties';
import type { Revision } from '../../../review/edits/revision';
import { ICONS } from '../../../ui/icons';
import type { Action, Panel, Row } from '../../../ui/panel';
import { shapeHandles } from '../../proposals/ui';
import { askForName, askForProperty } from './property-prompts';

type PropertiesWorkspace = Pick<
  Workspace,
  'models' | 'review' | 'scene' | 'selection' | 'settings' | 'commands' | 'prompt'
>;

/** An element's properties, or the text that is shown while they are being read or if they cannot be. */
type GroupsOrMessage = PropertyGroup[] | string;

/** A smaller move is not mentioned. In metres. */
const SHORTEST_MOVE = 0.0005;

export function propertiesPanel(
  workspace: PropertiesWorkspace,
  platform: Pick<Platform, 'propertiesOf'>,
): Panel {
  const groupsInFile = propertyLoader(platform);

  function propertyRows(element: Element): Row[] {
    const revision = workspace.scene.revision.value;
    const { original, generated } = revision.stateOf(element);
    const groups = generated
      ? proposalGroups(revision, element, workspace.settings.units.value)
      : groupsInFile(original ?? element);
    if (typeof groups === 'string') return [{ kind: 'text', text: groups }];
    return propertiesWithEdits(groups, revision, element).flatMap((group) => groupRows(workspace, group));
  }

  return {
    title: 'Properties',
    icon: ICONS.properties,
    rows() {
      const revision = workspace.scene.revision.value;
      const element = workspace.selection.elements.value.at(-1);
      if (!element)
        return [
          { kind: 'text', text: 'Select an element, in the view or in the tree, to see its properties.' },
        ];
      return [
        { kind: 'title', text: revision.labelOf(element), detail: element.className },
        ...summaryRows(workspace, element),
        ...propertyRows(element),
      ];
    },
  };
}

/** Reads an element's properties only when its rows are wanted, so a file's stay unread until somebody looks. */
function propertyLoader(platform: Pick<Platform, 'propertiesOf'>): (element: Element) => GroupsOrMessage {
  let latest: { element: Element; groups: Signal<GroupsOrMessage> } | undefined;
  return (element) => {
    if (latest?.element !== element) {
      const groups = signal<GroupsOrMessage>('Reading properties…');
      latest = { element, groups };
      platform.propertiesOf(element).then(
        (loaded) => {
          groups.value = loaded;
        },
        (error: unknown) => {
          groups.value = messageOf(error);
        },
      );
    }
    return latest.groups.value;
  };
}

/** Says where an element is, and what the review has done to it. */
function summaryRows(workspace: PropertiesWorkspace, element: Element): Row[] {
  const revision = workspace.scene.revision.value;
  const selectedCount = workspace.selection.elements.value.length;
  const { original, addedBy } = revision.stateOf(element);
  const storey = revision.storeyOf(element);
  const fields = {
    Selection:
      selectedCount > 1 && `${selectedCount} elements. This is the latest, and a change applies to all`,
    Model: workspace.models.length > 1 && element.model.fileName,
    Storey: storey && revision.labelOf(storey),
    'Copy of': original && revision.labelOf(original),
    'Added by': addedBy?.author,
    Moved: !addedBy && describeMove(revision, element, workspace.settings.units.value),
    Locked: lockedElements(workspace.review.records.value, revision).has(element) && 'Yes',
  };
  return Object.entries(fields).flatMap(([name, value]): Row[] =>
    value ? [{ kind: 'field', name, value }] : [],
  );
}

function groupRows(workspace: PropertiesWorkspace, group: PropertyGroup): Row[] {
  const heading: Row = {
    kind: 'heading',
    text: group.name,
    detail: group.fromType ? 'from type' : undefined,
  };
  const fields = group.properties.map((property): Row => ({
    kind: 'field',
    name: property.name,
    value: property.value,
    edit: editAction(workspace, group, property),
  }));
  return [heading, ...fields];
}

/** The edit applies to the whole selection. Returns undefined for a property that cannot be edited. */
function editAction(
  workspace: PropertiesWorkspace,
  group: PropertyGroup,
  { name, editable }: Property,
): Action | undefined {
  const selected = workspace.selection.elements.value;
  const look = { label: `Change ${name}`, icon: ICONS.edit };
  if (group.kind === 'attributes' && name === 'Name')
    return { ...look, run: () => askForName(workspace, selected) };
  if (group.kind === 'decoded' || !editable) return undefined;
  return { ...look, run: () => askForProperty(workspace, selected, { set: group.name, name }, editable) };
}

function describeMove(revision: Revision, element: Element, units: Units): string | undefined {
  if (isEmptyBox(element.box)) return undefined;
  const centre = boxCentre(element.box);
  const offset = subtract(pointFromLocal(revision.transformOf(element), centre), centre);
  return length(offset) >= SHORTEST_MOVE ? formatOffset(offset, units) : undefined;
}

/** A proposal is in no file, so its sizes take the place of its attributes. */
function proposalGroups(revision: Revision, element: Element, units: Units): PropertyGroup[] {
  const sizes = shapeHandles(revision, element).flatMap(({ size }) =>
    size ? { name: size.name, value: formatLength(size.metres, units) } : [],
  );
  return [{ kind: 'attributes', name: 'Attributes', fromType: false, properties: sizes }];
}
