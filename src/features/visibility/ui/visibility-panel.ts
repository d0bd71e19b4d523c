import { computed } from '@preact/signals-core';
import { type Element, kindName } from '../../../model/element';
import type { FeatureContext } from '../../../registry/feature-context';
import { keyOf } from '../../../review/element-keys';
import { visibilityActions } from '../../../ui/actions';
import { ICONS } from '../../../ui/icons';
import { type ListItem, type Panel, type Row, toggleFor } from '../../../ui/panel';
import { markupStateOf } from '../../markup/ui';
import { viewStateOf } from '../../views/ui';

/** Whole storeys and classes, and the markups, on and off. */
export function visibilityPanel(context: FeatureContext): Panel {
  const { workspace, toolbox } = context;
  const groups = computed(() => {
    const revision = workspace.scene.revision.value;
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
    const isShown = solids.some((solid) => !workspace.scene.committed.value.isHidden(solid));
    const run = (type: 'hide' | 'show' | 'isolate') =>
      workspace.commands.run({ type, ids: solids.map(keyOf) });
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
      const shownView = viewStateOf(context).shown;
      const showsMarkups = markupStateOf(context).isShown;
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
          actions: [...(workspace.navigation.isImmersed.value ? visibilityActions(toolbox) : []), markups],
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
