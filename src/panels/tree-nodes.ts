import { isKindOf } from '../ifc/product-classes';
import { displayName, kindName, type Element } from '../model/element';
import type { Model } from '../model/model';
import { keyOf } from '../review/element-keys';
import { ICONS, type Icon } from './icons';

export interface TreeNode {
  readonly key: string;
  readonly label: string;
  readonly icon?: Icon;
  /** What choosing the node selects: one element, or all of a group. */
  readonly elements: readonly Element[];
  readonly isGroup: boolean;
  readonly children: readonly TreeNode[];
}

const byLabel = new Intl.Collator(undefined, { numeric: true });

/** The spatial structure of each model, with the contents of a storey or room grouped by kind. */
export function treeOf(models: readonly Model[]): TreeNode[] {
  return models.flatMap((model) => {
    const roots = model.elements.filter((element) => !element.parent && element.role !== 'virtual');
    const children = arrange(model.key, roots);
    if (models.length === 1) return children;
    return {
      key: model.key,
      label: model.fileName,
      icon: ICONS.open,
      elements: roots,
      isGroup: true,
      children,
    };
  });
}

const isPlace = (element: Element) => isKindOf(element.className, 'IfcSpatialElement');

function nodeFor(element: Element): TreeNode {
  const key = keyOf(element);
  const contents = element.children.filter((child) => child.role !== 'virtual');
  const children = isPlace(element) ? arrange(key, contents) : sorted(contents.map(nodeFor));
  return {
    key,
    label: displayName(element),
    icon: iconFor(element),
    elements: [element],
    isGroup: false,
    children,
  };
}

function arrange(parentKey: string, elements: readonly Element[]): TreeNode[] {
  const kinds = new Map<string, Element[]>();
  for (const element of elements.filter((other) => !isPlace(other))) {
    const kind = kindName(element.className);
    if (!kinds.has(kind)) kinds.set(kind, []);
    kinds.get(kind)?.push(element);
  }
  const groups = [...kinds].map(([label, members]) => {
    return {
      key: `${parentKey}/${label}`,
      label,
      elements: members,
      isGroup: true,
      children: sorted(members.map(nodeFor)),
    };
  });
  // The top storey comes first, as in a section.
  const places = sorted(elements.filter(isPlace).map(nodeFor));
  places.sort((a, b) => (b.elements[0]?.elevation ?? 0) - (a.elements[0]?.elevation ?? 0));
  return [...places, ...sorted(groups)];
}

const sorted = (nodes: TreeNode[]) => nodes.sort((a, b) => byLabel.compare(a.label, b.label));

function iconFor(element: Element): Icon {
  if (element.role === 'space') return ICONS.room;
  if (element.elevation !== undefined) return ICONS.storey;
  return isPlace(element) ? ICONS.building : ICONS.element;
}
