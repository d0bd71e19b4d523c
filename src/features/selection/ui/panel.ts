import type { Workspace } from '../../../interaction/workspace';
import type { Element } from '../../../model/element';
import { formatCount } from '../../../model/text/words';
import type { Platform } from '../../../registry/platform';
import { keyOf } from '../../../review/element-keys';
import { ICONS } from '../../../ui/icons';
import { type Action, type Panel, type Row, toggleAction } from '../../../ui/panel';
import { contentsOfSpaces, RELATIONS, spaceAt } from './relations';

type SelectionWorkspace = Pick<
  Workspace,
  'selection' | 'scene' | 'elementStyles' | 'navigation' | 'commands'
>;

interface Widening {
  readonly relation: keyof typeof RELATIONS;
  readonly label: string;
  /** The person is told this if the relation finds nothing. */
  readonly emptyMessage: string;
}

const WIDENINGS: readonly Widening[] = [
  { relation: 'assembly', label: 'Assembly', emptyMessage: 'That is no part of an assembly.' },
  { relation: 'type', label: 'Same type', emptyMessage: 'That has no type.' },
  { relation: 'class', label: 'Same class', emptyMessage: 'That is a place, and has no class to select.' },
  { relation: 'storey', label: 'Storey', emptyMessage: 'That is on no storey.' },
  { relation: 'space', label: 'Room contents', emptyMessage: 'That is in no room that holds anything.' },
];

/** Focuses on the selection, widens it, and changes the isolated set with it. */
export function selectionPanel(workspace: SelectionWorkspace, platform: Pick<Platform, 'notify'>): Panel {
  return {
    title: 'Selection',
    icon: ICONS.selection,
    rows: () => [
      countRow(workspace.selection.elements.value),
      focusRow(workspace),
      ...wideningRows(workspace, platform),
      ...isolationRows(workspace),
    ],
  };
}

const unavailableWithout = (selected: readonly Element[]) =>
  selected.length > 0 ? undefined : 'Select something first.';

function countRow(selected: readonly Element[]): Row {
  const text =
    selected.length > 0 ? `${formatCount(selected.length, 'element')} selected` : 'Nothing is selected.';
  return { kind: 'text', text };
}

function focusRow({ selection, scene, elementStyles, navigation }: SelectionWorkspace): Row {
  const selected = selection.elements.value;
  const sceneState = scene.committed.value;
  const zoom = {
    label: 'Zoom to it',
    icon: ICONS.locate,
    unavailable: unavailableWithout(selected),
    run: () => navigation.goTo({ box: sceneState.boxAround(selected) }),
  };
  const ghost = toggleAction(elementStyles.highlights.ghostsUnselected, {
    label: 'Ghost the rest',
    icon: ICONS.ghost,
    shortcut: 'G',
  });
  return { kind: 'buttons', label: 'Focus', actions: [zoom, ghost] };
}

function wideningRows(
  { selection, scene, navigation }: Pick<Workspace, 'selection' | 'scene' | 'navigation'>,
  platform: Pick<Platform, 'notify'>,
): Row[] {
  const selected = selection.elements.value;
  const sceneState = scene.committed.value;

  function select(elements: readonly Element[], emptyMessage: string): void {
    if (elements.length > 0) selection.change(elements, 'relation');
    else platform.notify({ tone: 'info', text: emptyMessage });
  }

  function selectSpaceAroundViewer(): void {
    const space = spaceAt(sceneState, navigation.viewer.peek().eye);
    const contents = space ? contentsOfSpaces(sceneState, [space]) : [];
    select(contents, 'Stand in a room, or select something in one.');
  }

  const actions = WIDENINGS.map(({ relation, label, emptyMessage }): Action => {
    if (relation === 'space' && selected.length === 0) return { label, run: selectSpaceAroundViewer };
    const run = () => select(RELATIONS[relation](sceneState, selected), emptyMessage);
    return { label, unavailable: unavailableWithout(selected), run };
  });
  return [
    { kind: 'heading', text: 'Widen it to' },
    { kind: 'buttons', label: 'Widen', actions },
  ];
}

function isolationRows({
  selection,
  scene,
  commands,
}: Pick<Workspace, 'selection' | 'scene' | 'commands'>): Row[] {
  const selected = selection.elements.value;
  const { isIsolating } = scene.committed.value;
  const isolate = (mode: 'set' | 'add' | 'remove', label: string, obstacle?: string): Action => ({
    label,
    unavailable: unavailableWithout(selected) ?? obstacle,
    run: () => commands.run({ type: 'isolate', ids: selected.map(keyOf), mode }),
  });
  const actions = [
    isolate('set', 'Only these'),
    isolate('add', 'Add these'),
    isolate('remove', 'Take these out', isIsolating ? undefined : 'The basket is empty.'),
  ];
  return [
    { kind: 'heading', text: 'Isolation basket', detail: isIsolating ? 'in use' : undefined },
    { kind: 'buttons', label: 'Basket', actions },
  ];
}
