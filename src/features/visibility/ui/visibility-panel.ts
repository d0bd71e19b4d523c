import { computed } from '@preact/signals-core';
import type { Workspace } from '../../../interaction/workspace';
import { type Element, readableClassName } from '../../../model/element';
import type { LoadedModel } from '../../../model/model';
import type { FeatureContext } from '../../../registry/feature-context';
import type { Revision } from '../../../review/edits/revision';
import { keyOf } from '../../../review/element-keys';
import { visibilityActions } from '../../../ui/actions';
import { ICONS } from '../../../ui/icons';
import { type ListItem, type Panel, type Row, toggleAction } from '../../../ui/panel';
import { groupElements } from '../../elements';
import { markupStateOf } from '../../markup/ui';
import { type ViewState, viewStateOf } from '../../views/ui';

type SolidGroup = readonly [label: string, solids: readonly Element[]];

/** Switches whole storeys and classes, and the markups, on and off. */
export function visibilityPanel(context: FeatureContext): Panel {
  const { workspace } = context;
  const groups = computed(() => {
    const revision = workspace.scene.revision.value;
    const solids = revision.elements.filter(
      (element) => element.role === 'physical' && revision.baseBodyOf(element),
    );
    return { storeys: groupByStorey(revision, workspace.models, solids), classes: groupByClass(solids) };
  });

  return {
    title: 'Visibility',
    icon: ICONS.show,
    rows: () => [
      switchesRow(context),
      ...clearViewRows(viewStateOf(context)),
      ...groupRows(workspace, 'Storeys', groups.value.storeys),
      ...groupRows(workspace, 'Classes', groups.value.classes),
    ],
  };
}

/** The top storey comes first. Storeys of different models that have the same name make one group. */
function groupByStorey(
  revision: Revision,
  models: readonly LoadedModel[],
  solids: readonly Element[],
): SolidGroup[] {
  const storeys = models.flatMap((model) => model.storeys).sort((a, b) => b.elevation - a.elevation);
  const groups = new Map<string, Element[]>(storeys.map(({ element }) => [revision.labelOf(element), []]));
  for (const solid of solids) {
    const storey = revision.storeyOf(solid);
    if (storey) groups.get(revision.labelOf(storey))?.push(solid);
  }
  return [...groups].filter(([, members]) => members.length > 0);
}

function groupByClass(solids: readonly Element[]): SolidGroup[] {
  const groups = groupElements(solids, ({ className }) => readableClassName(className));
  return [...groups].sort(([a], [b]) => a.localeCompare(b));
}

function switchesRow(context: FeatureContext): Row {
  // On the page, Hide, Isolate and Show all are always in view among the tools.
  const selectionActions = context.workspace.navigation.isImmersed.value
    ? visibilityActions(context.toolbox)
    : [];
  const markups = toggleAction(markupStateOf(context).isShown, { label: 'Markups', icon: ICONS.draw });
  return { kind: 'buttons', label: 'What is shown', actions: [...selectionActions, markups] };
}

function clearViewRows({ shown }: ViewState): Row[] {
  const { colours = [], lines = [] } = shown.value ?? {};
  if (colours.length === 0 && lines.length === 0) return [];
  const clear = {
    label: 'Clear the view’s colours and lines',
    run() {
      shown.value = undefined;
    },
  };
  return [{ kind: 'buttons', label: 'View', actions: [clear] }];
}

function groupRows(
  workspace: Pick<Workspace, 'scene' | 'commands'>,
  label: string,
  groups: readonly SolidGroup[],
): Row[] {
  if (groups.length === 0) return [];
  return [
    { kind: 'heading', text: label },
    { kind: 'list', label, isTree: false, items: groups.map((group) => groupItem(workspace, group)) },
  ];
}

function groupItem(
  { scene, commands }: Pick<Workspace, 'scene' | 'commands'>,
  [label, solids]: SolidGroup,
): ListItem {
  const sceneState = scene.committed.value;
  const isShown = solids.some((solid) => !sceneState.isHidden(solid));
  const run = (type: 'hide' | 'show' | 'isolate') => commands.run({ type, ids: solids.map(keyOf) });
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
