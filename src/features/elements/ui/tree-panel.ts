import { computed, signal } from '@preact/signals-core';
import type { Combination } from '../../../interaction/selection/selection';
import type { Element } from '../../../model/element';
import type { FeatureContext } from '../../../registry/feature-context';
import { lockedIn } from '../../../review/edits/editability';
import { keyOf } from '../../../review/element-keys';
import { ICONS } from '../../../ui/icons';
import type { ListItem, Panel } from '../../../ui/panel';
import { addedNodes, pathTo, type TreeNode, treeOf } from './tree-nodes';

export function treePanel(context: FeatureContext): Panel {
  const { workspace } = context;
  const loaded = treeOf(workspace.models);
  const roots = computed(() => [...loaded, ...addedNodes(workspace.scene.revision.value)]);
  const open = signal(new Set(loaded.flatMap(downToStoreys).map(({ key }) => key)));
  let isChoosingHere = false;
  // A selection made anywhere else opens the way to its newest element.
  workspace.selection.elements.subscribe((elements) => {
    const newest = elements.at(-1);
    if (newest && !isChoosingHere)
      open.value = new Set([...open.peek(), ...pathTo(roots.peek(), newest).map(({ key }) => key)]);
  });

  const toggle = (node: TreeNode) => {
    const next = new Set(open.peek());
    if (!next.delete(node.key)) next.add(node.key);
    open.value = next;
  };
  const choose = (elements: readonly Element[], how: Combination) => {
    isChoosingHere = true;
    workspace.selection.change(elements, 'panel', how);
    isChoosingHere = false;
  };

  const items = computed(() => {
    const selected = new Set(workspace.selection.elements.value);
    const sceneState = workspace.scene.committed.value;
    const showsAnything = (element: Element): boolean =>
      (sceneState.isVisible(element) && (element.hasBody || element.children.length === 0)) ||
      element.children.some(showsAnything);
    const { revision } = sceneState;
    const locked = lockedIn(workspace.review.records.value, revision);
    const flatten = (node: TreeNode, depth: number): ListItem[] => {
      const elements = node.elements.filter((element) => revision.exists(element));
      if (elements.length === 0) return [];
      const isOpen = open.value.has(node.key);
      const isShown = !sceneState.hidesAnything || node.elements.some(showsAnything);
      const item: ListItem = {
        key: node.key,
        label: node.isGroup ? node.label : revision.labelOf(elements[0]!),
        detail: node.isGroup && !node.icon ? String(elements.length) : '',
        icon: !node.isGroup && locked.has(elements[0]!) ? ICONS.lock : node.icon,
        depth,
        branch: node.hasChildren ? { isOpen, toggle: () => toggle(node) } : undefined,
        isSelected: (!node.isGroup || !isOpen) && elements.every((element) => selected.has(element)),
        isDimmed: !isShown,
        choose: (adds) => choose(elements, adds ? (node.isGroup ? 'add' : 'toggle') : 'replace'),
        actions: [
          {
            label: 'Go to',
            icon: ICONS.locate,
            run: () => workspace.navigation.goTo({ box: sceneState.boxAround(node.elements) }),
          },
          {
            label: isShown ? 'Hide' : 'Show',
            icon: isShown ? ICONS.hide : ICONS.show,
            run: () =>
              workspace.commands.run({ type: isShown ? 'hide' : 'show', ids: node.elements.map(keyOf) }),
          },
        ],
      };
      return isOpen ? [item, ...node.children().flatMap((child) => flatten(child, depth + 1))] : [item];
    };
    return roots.value.flatMap((root) => flatten(root, 0));
  });

  return {
    title: 'Model',
    icon: ICONS.tree,
    rows() {
      const newest = workspace.selection.elements.value.at(-1);
      return [
        {
          kind: 'list',
          label: 'Spatial tree',
          isTree: true,
          items: items.value,
          focus: newest && keyOf(newest),
        },
      ];
    },
  };
}

function downToStoreys(node: TreeNode): TreeNode[] {
  const isAboveStoreys = node.icon === ICONS.building || node.icon === ICONS.file;
  return isAboveStoreys ? [node, ...node.children().flatMap(downToStoreys)] : [];
}
