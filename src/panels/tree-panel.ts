import { computed, signal } from '@preact/signals-core';
import type { Workspace } from '../interaction/workspace';
import type { Element } from '../model/element';
import { keyOf } from '../review/element-keys';
import type { PanelContext } from './context';
import type { ListItem, Panel } from './description';
import { ICONS } from './icons';
import { pathTo, treeOf, type TreeNode } from './tree-nodes';

export function treePanel(context: PanelContext): Panel {
  const { workspace } = context.toolbox;
  const roots = treeOf(workspace.models);
  const open = signal(new Set(roots.flatMap(downToStoreys)));
  let isChoosingHere = false;
  // A selection made anywhere else opens the way to its newest element.
  workspace.selection.elements.subscribe((elements) => {
    const newest = elements.at(-1);
    if (newest && !isChoosingHere) open.value = new Set([...open.peek(), ...pathTo(roots, newest)]);
  });

  const toggle = (node: TreeNode) => {
    const next = new Set(open.peek());
    if (!next.delete(node)) next.add(node);
    open.value = next;
  };
  const choose = (node: TreeNode, adds: boolean) => {
    isChoosingHere = true;
    selectNode(workspace, node, adds);
    isChoosingHere = false;
  };

  const items = computed(() => {
    const selected = new Set(workspace.selection.elements.value);
    const arrangement = workspace.committed.value;
    const showsAnything = (element: Element): boolean =>
      (arrangement.isVisible(element) && (element.hasBody || element.children.length === 0)) ||
      element.children.some(showsAnything);
    const flatten = (node: TreeNode, depth: number): ListItem[] => {
      const isOpen = open.value.has(node);
      const isShown = !arrangement.hidesAnything || node.elements.some(showsAnything);
      const item: ListItem = {
        key: node.key,
        label: node.label,
        detail: node.isGroup && !node.icon ? String(node.elements.length) : '',
        icon: node.icon,
        depth,
        branch: node.hasChildren ? { isOpen, toggle: () => toggle(node) } : undefined,
        isSelected: (!node.isGroup || !isOpen) && node.elements.every((element) => selected.has(element)),
        isDimmed: !isShown,
        choose: (adds) => choose(node, adds),
        actions: [
          {
            label: 'Go to',
            icon: ICONS.locate,
            run: () => context.lookAt(arrangement.boxAround(node.elements)),
          },
          {
            label: isShown ? 'Hide' : 'Show',
            icon: isShown ? ICONS.hide : ICONS.show,
            run: () =>
              workspace.review.run({ type: isShown ? 'hide' : 'show', ids: node.elements.map(keyOf) }),
          },
        ],
      };
      return isOpen ? [item, ...node.children().flatMap((child) => flatten(child, depth + 1))] : [item];
    };
    return roots.flatMap((root) => flatten(root, 0));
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

function selectNode({ selection }: Workspace, node: TreeNode, adds: boolean): void {
  if (!node.isGroup) selection.choose(node.elements[0], adds);
  else selection.set([...new Set([...(adds ? selection.elements.peek() : []), ...node.elements])]);
}
