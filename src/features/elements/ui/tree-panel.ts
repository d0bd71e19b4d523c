import { computed, signal } from '@preact/signals-core';
import type { Combination } from '../../../interaction/selection/selection';
import type { Workspace } from '../../../interaction/workspace';
import type { Element } from '../../../model/element';
import { lockedElements } from '../../../review/edits/editability';
import { keyOf } from '../../../review/element-keys';
import type { SceneState } from '../../../review/scene/scene-state';
import { ICONS } from '../../../ui/icons';
import type { Action, ListItem, Panel } from '../../../ui/panel';
import { addedNodes, nodesAbove, spatialTree, type TreeNode } from './tree-nodes';

type TreeWorkspace = Pick<Workspace, 'models' | 'review' | 'scene' | 'selection' | 'commands' | 'navigation'>;

/** What the items depend on. It is read once for the whole tree. */
interface ElementStatus {
  readonly sceneState: SceneState;
  readonly selected: ReadonlySet<Element>;
  readonly locked: ReadonlySet<Element>;
}

export function treePanel(workspace: TreeWorkspace): Panel {
  const { selection, scene, review } = workspace;
  const modelNodes = spatialTree(workspace.models);
  const roots = computed(() => [...modelNodes, ...addedNodes(scene.revision.value)]);
  const openKeys = signal(new Set(modelNodes.flatMap(nodesAboveStoreys).map(({ key }) => key)));
  let isSelectingInTree = false;

  // A selection that is made anywhere else opens the nodes above its newest element.
  selection.elements.subscribe((elements) => {
    const newest = elements.at(-1);
    if (!newest || isSelectingInTree) return;
    const keys = nodesAbove(roots.peek(), newest).map(({ key }) => key);
    openKeys.value = new Set([...openKeys.peek(), ...keys]);
  });

  function toggle({ key }: TreeNode): void {
    const keys = new Set(openKeys.peek());
    if (keys.has(key)) keys.delete(key);
    else keys.add(key);
    openKeys.value = keys;
  }

  function select(elements: readonly Element[], combination: Combination): void {
    isSelectingInTree = true;
    selection.change(elements, 'panel', combination);
    isSelectingInTree = false;
  }

  /** Gives the node's own item, and those below it if it is open. */
  function itemsFor(node: TreeNode, depth: number, status: ElementStatus): ListItem[] {
    const { sceneState, selected, locked } = status;
    const { revision } = sceneState;
    const elements = node.elements.filter((element) => revision.exists(element));
    const [first] = elements;
    if (!first) return [];
    const isOpen = openKeys.value.has(node.key);
    const isShown =
      !sceneState.hidesAnything || node.elements.some((element) => showsAnything(sceneState, element));
    const item: ListItem = {
      key: node.key,
      label: node.isGroup ? node.label : revision.labelOf(first),
      detail: node.isGroup && !node.icon ? String(elements.length) : '',
      icon: !node.isGroup && locked.has(first) ? ICONS.lock : node.icon,
      depth,
      branch: node.hasChildren ? { isOpen, toggle: () => toggle(node) } : undefined,
      isSelected: (!node.isGroup || !isOpen) && elements.every((element) => selected.has(element)),
      isDimmed: !isShown,
      choose: (adds) => select(elements, combinationFor(node, adds)),
      actions: nodeActions(workspace, sceneState, node, isShown),
    };
    if (!isOpen) return [item];
    return [item, ...node.children().flatMap((child) => itemsFor(child, depth + 1, status))];
  }

  const items = computed(() => {
    const sceneState = scene.committed.value;
    const selected = new Set(selection.elements.value);
    const locked = lockedElements(review.records.value, sceneState.revision);
    return roots.value.flatMap((root) => itemsFor(root, 0, { sceneState, selected, locked }));
  });

  return {
    title: 'Model',
    icon: ICONS.tree,
    rows() {
      const newest = selection.elements.value.at(-1);
      const focus = newest && keyOf(newest);
      return [{ kind: 'list', label: 'Spatial tree', isTree: true, items: items.value, focus }];
    },
  };
}

function nodeActions(
  { navigation, commands }: Pick<Workspace, 'navigation' | 'commands'>,
  sceneState: SceneState,
  { elements }: TreeNode,
  isShown: boolean,
): Action[] {
  return [
    {
      label: 'Go to',
      icon: ICONS.locate,
      run: () => navigation.goTo({ box: sceneState.boxAround(elements) }),
    },
    {
      label: isShown ? 'Hide' : 'Show',
      icon: isShown ? ICONS.hide : ICONS.show,
      run: () => commands.run({ type: isShown ? 'hide' : 'show', ids: elements.map(keyOf) }),
    },
  ];
}

function combinationFor(node: TreeNode, adds: boolean): Combination {
  if (!adds) return 'replace';
  return node.isGroup ? 'add' : 'toggle';
}

/** A container without a body of its own shows only through its children. */
function showsAnything(sceneState: SceneState, element: Element): boolean {
  const showsItself = sceneState.isVisible(element) && (element.hasBody || element.children.length === 0);
  return showsItself || element.children.some((child) => showsAnything(sceneState, child));
}

function nodesAboveStoreys(node: TreeNode): TreeNode[] {
  const isAboveStoreys = node.icon === ICONS.building || node.icon === ICONS.file;
  return isAboveStoreys ? [node, ...node.children().flatMap(nodesAboveStoreys)] : [];
}
