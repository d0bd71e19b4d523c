import {
  ancestorsOf,
  displayName,
  type Element,
  isSpatialElement,
  readableClassName,
} from '../../../model/element';
import type { LoadedModel } from '../../../model/model';
import type { Revision } from '../../../review/edits/revision';
import { keyOf } from '../../../review/element-keys';
import { type Icon, ICONS } from '../../../ui/icons';
import { groupElements } from '../group-elements';

export interface TreeNode {
  readonly key: string;
  readonly label: string;
  readonly icon?: Icon;
  /** Choosing the node selects these: one element, or all of a group. */
  readonly elements: readonly Element[];
  readonly isGroup: boolean;
  readonly hasChildren: boolean;
  /** The children are made when first asked for, since most of a large model is never looked at. */
  children(): readonly TreeNode[];
}

const collator = new Intl.Collator(undefined, { numeric: true });

/** Gives the spatial structure of each model, with the contents of a storey or space grouped by class. */
export function spatialTree(models: readonly LoadedModel[]): TreeNode[] {
  return models.flatMap((model) => {
    const roots = model.elements.filter((element) => !element.parent && element.role !== 'virtual');
    if (models.length === 1) return contentNodes(model.key, roots);
    const node = groupNode(model.key, model.fileName, roots, () => contentNodes(model.key, roots));
    return { ...node, icon: ICONS.file };
  });
}

/** Gives the copies and proposals under one node. The parts of a copied assembly are selected with it. */
export function addedNodes(revision: Revision): TreeNode[] {
  const added = revision.addedElements.filter(
    (element) => element.role === 'physical' && !revision.wholeOf(element),
  );
  if (added.length === 0) return [];
  const node = groupNode('added', 'Added in this review', added, () => added.map(elementNode));
  return [{ ...node, icon: ICONS.propose }];
}

/** Gives the nodes that must be open for an element to show, from the top down. */
export function nodesAbove(nodes: readonly TreeNode[], element: Element): TreeNode[] {
  const lineage = new Set([element, ...ancestorsOf(element)]);
  const node = nodes.find(({ elements }) => elements.some((other) => lineage.has(other)));
  if (!node || (!node.isGroup && node.elements[0] === element)) return [];
  return [node, ...nodesAbove(node.children(), element)];
}

function lazily(makeNodes: () => TreeNode[]): () => TreeNode[] {
  let nodes: TreeNode[] | undefined;
  return () => {
    nodes ??= makeNodes();
    return nodes;
  };
}

function groupNode(
  key: string,
  label: string,
  elements: readonly Element[],
  makeChildren: () => TreeNode[],
): TreeNode {
  return { key, label, elements, isGroup: true, hasChildren: true, children: lazily(makeChildren) };
}

function elementNode(element: Element): TreeNode {
  const key = keyOf(element);
  const contents = element.children.filter((child) => child.role !== 'virtual');
  return {
    key,
    label: displayName(element),
    icon: iconFor(element),
    elements: [element],
    isGroup: false,
    hasChildren: contents.length > 0,
    children: lazily(() => (isSpatialElement(element) ? contentNodes(key, contents) : sortedNodes(contents))),
  };
}

/** Spatial elements come first, and then a group for each class of the others. */
function contentNodes(parentKey: string, elements: readonly Element[]): TreeNode[] {
  const spatialNodes = sortedNodes(elements.filter(isSpatialElement));
  // The top storey comes first, as in a section.
  spatialNodes.sort((a, b) => elevationOf(b) - elevationOf(a));
  const others = elements.filter((element) => !isSpatialElement(element));
  const byClass = groupElements(others, ({ className }) => readableClassName(className));
  const classNodes = [...byClass].map(([label, members]) =>
    groupNode(`${parentKey}/${label}`, label, members, () => sortedNodes(members)),
  );
  return [...spatialNodes, ...classNodes.sort(byLabel)];
}

const byLabel = (a: TreeNode, b: TreeNode) => collator.compare(a.label, b.label);

const sortedNodes = (elements: readonly Element[]) => elements.map(elementNode).sort(byLabel);

const elevationOf = ({ elements }: TreeNode) => elements[0]?.elevation ?? 0;

function iconFor(element: Element): Icon {
  if (element.role === 'space') return ICONS.space;
  if (element.elevation !== undefined) return ICONS.storey;
  return isSpatialElement(element) ? ICONS.building : ICONS.element;
}
