import { computed } from '@preact/signals-core';
import type { Toolbox } from '../interaction/toolbox';
import { kindName, type Element } from '../model/element';
import { keyOf } from '../review/element-keys';
import { toggleFor, type ListItem, type Panel, type Row } from './description';
import { ICONS } from './icons';
import { visibilityActions } from './tools-panel';

/** Whole storeys and classes, and the markups, on and off. */
export function visibilityPanel(toolbox: Toolbox): Panel {
  const { workspace } = toolbox;
  const groups = computed(() => {
    const revision = workspace.revision.value;
    const storeys = new Map<string, Element[]>();
    const classes = new Map<string, Element[]>();
    for (const { element } of workspace.models
      .flatMap((model) => model.storeys)
      .sort((a, b) => b.elevation - a.elevation))
      storeys.set(revision.labelOf(element), []);
    for (const solid of revision.elements.filter(
      (each) => each.role === 'physical' && revision.baseBodyOf(each),
    )) {
      const storey = revision.storeyOf(solid);
      const kind = kindName(solid.className);
      if (storey) storeys.get(revision.labelOf(storey))?.push(solid);
      if (!classes.get(kind)?.push(solid)) classes.set(kind, [solid]);
    }
    return {
      Storeys: [...storeys].filter(([, solids]) => solids.length > 0),
      Classes: [...classes].sort(([a], [b]) => a.localeCompare(b)),
    };
  });

  function itemFor([label, solids]: [string, Element[]]): ListItem {
    const isShown = solids.some((solid) => !workspace.committed.value.isHidden(solid));
    const run = (type: 'hide' | 'show' | 'isolate') => workspace.run({ type, ids: solids.map(keyOf) });
    return {
      key: label,
      label,
      detail: solids.length.toLocaleString('en'),
      icon: isShown ? ICONS.show : ICONS.hide,
      isDimmed: !isShown,
      choose: () => run(isShown ? 'hide' : 'show'),
      actions: [{ label: 'Only this', icon: ICONS.isolate, run: () => run('isolate') }],
    };
  }

  return {
    title: 'Visibility',
    icon: ICONS.show,
    rows(): Row[] {
      const { shownView, showsMarkups } = workspace;
      const hasExtras = [shownView.value?.colours, shownView.value?.lines].some((list) => list?.length);
      const clear = {
        label: 'Clear the view’s colours and lines',
        run: () => void (shownView.value = undefined),
      };
      const markups = toggleFor(showsMarkups, { label: 'Markups', icon: ICONS.draw });
      return [
        {
          kind: 'buttons',
          label: 'What is shown',
          actions: [...(workspace.isImmersed.value ? visibilityActions(toolbox) : []), markups],
        },
        ...(hasExtras ? [{ kind: 'buttons', label: 'View', actions: [clear] } as const] : []),
        ...Object.entries(groups.value).flatMap(([label, entries]): Row[] =>
          entries.length > 0
            ? [
                { kind: 'heading', text: label },
                { kind: 'list', label, isTree: false, items: entries.map(itemFor) },
              ]
            : [],
        ),
      ];
    },
  };
}
