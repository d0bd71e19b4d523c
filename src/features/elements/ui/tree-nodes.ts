import { ancestorsOf, displayName, type Element, isPlace, kindName } from '../../../model/element';
import type { LoadedModel } from '../../../model/model';
import type { Revision } from '../../../review/edits/revision';
import { keyOf } from '../../../review/element-keys';
import { type Icon, ICONS } from '../../../ui/icons';

export interface TreeNode {
  readonly key: string;
  readonly label: string;
  readonly icon?: Icon;
  /** What choosing the node selects: one element, or all of a group. */
  readonly elements: readonly Element[];
  readonly isGroup: boolean;
  readonly hasChildren: boolean;
  /** Made when first asked for, since most of a campus is never looked at. */
  children(): readonly TreeNode[];
}

const byLabel = new Intl.Collator(undefined, { numeric: true });

/** The spatial structure of each model, with the contents of a storey or room grouped by kind. */
export function treeOf(models: readonly LoadedModel[]): TreeNode[] {
  return models.flatMap((model) => {
    const roots = model.elements.filter((element) => !element.parent && element.role !== 'virtual');
    if (models.length === 1) return arrange(model.key, roots);
    return {
      ...groupOf(model.key, model.fileName, roots, () => arrange(model.key, roots)),
      icon: ICONS.file,
    };
  });
}

/** The copies and proposals, under one node. Parts of a copied assembly are selected with it. */
export function addedNodes(revision: Revision): TreeNode[] {
  const added = revision.addedElements.filter(
    (element) => element.role === 'physical' && !revision.wholeOf(element),
  );
  const node = groupOf('added', 'Added in this review', added, () => added.map(nodeFor));
  return added.length > 0 ? [{ ...node, icon: ICONS.propose }] : [];
}

/** The nodes that must be open for an element to show, from the top down. */
export function pathTo(nodes: readonly TreeNode[], element: Element): TreeNode[] {
  const lineage = new Set([element, ...ancestorsOf(element)]);
  const node = nodes.find(({ elements }) => elements.some((other) => lineage.has(other)));
  if (!node || (!node.isGroup && node.elements[0] === element)) return [];
  return [node, ...pathTo(node.children(), element)];
}

function once(make: () => TreeNode[]): () => TreeNode[] {
  let made: TreeNode[] | undefined;
  return () => (made ??= make());
}

function groupOf(key: string, label: string, elements: readonly Element[], make: () => TreeNode[]): TreeNode {
  return { key, label, elements, isGroup: true, hasChildren: true, children: once(make) };
}

function nodeFor(element: Element): TreeNode {
  const key = keyOf(element);
  const contents = element.children.filter((child) => child.role !== 'virtual');
  const children = once(() => (isPlace(element) ? arrange(key, contents) : sorted(contents.map(nodeFor))));
  return {
    key,
    label: displayName(element),
    icon: iconFor(element),
    elements: [element],
    isGroup: false,
    hasChildren: contents.length > 0,
    children,
  };
}

function arrange(parentKey: string, elements: readonly Element[]): TreeNode[] {
  const kinds = new Map<string, Element[]>();
  for (const element of elements.filter((other) => !isPlace(other))) {
    const kind = kindName(element.className);
    if (!kinds.get(kind)?.push(element)) kinds.set(kind, [element]);
  }
  const groups = [...kinds].map(([label, members]) =>
    groupOf(`${parentKey}/${label}`, label, members, () => sorted(members.map(nodeFor))),
  );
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
