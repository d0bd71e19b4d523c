import type { Toolbox } from '../../../interaction/toolbox';
import { formatLength } from '../../../model/text/format-quantity';
import { keyOf } from '../../../review/element-keys';
import { ICONS } from '../../../ui/icons';
import type { Action, Row } from '../../../ui/panel';
import { PROPOSAL_LOOK, proposalIn } from '../proposal';
import { SHAPE_CLASSES, type ShapeKind } from '../shapes';
import type { ProposeTool } from './tool';

const KINDS = Object.keys(SHAPE_CLASSES) as ShapeKind[];

/** The shapes to draw, and the parameters of the one that is selected. */
export function proposeRows(tool: ProposeTool, { workspace, dragger }: Toolbox): Row[] {
  const shapes = KINDS.map((kind) => ({
    label: kind.charAt(0).toUpperCase() + kind.slice(1),
    icon: ICONS[kind],
    isOn: tool.kind.value === kind && !tool.piercing.value,
    run: () => tool.draw(tool.kind.value === kind && !tool.piercing.value ? undefined : kind),
  }));
  const rows: Row[] = [{ kind: 'buttons', label: 'Shape', actions: shapes }];
  if (tool.spots.value.length > 0) {
    const unavailable = tool.canFinish ? undefined : 'It needs more points.';
    const finish = {
      label: 'Finish',
      icon: ICONS.confirm,
      shortcut: 'Enter',
      unavailable,
      run: () => tool.finish(),
    };
    const back = { label: 'Last point off', icon: ICONS.undo, run: () => tool.escape() };
    return [...rows, { kind: 'buttons', label: 'Drawing', actions: [finish, back] }];
  }

  const element = tool.kind.value ? undefined : tool.proposal.value;
  const proposal = element && proposalIn(workspace.scene.revision.value.stateOf(element));
  if (!proposal) return rows;
  const isSeeThrough = proposal.opacity < 1;
  const actions: Action[] = [
    {
      label: 'See-through',
      icon: ICONS.ghost,
      isOn: isSeeThrough,
      run: () =>
        workspace.commands.run({
          type: 'paint',
          ids: [keyOf(element)],
          opacity: isSeeThrough ? 1 : PROPOSAL_LOOK.opacity,
        }),
    },
  ];
  if (proposal.shape.kind === 'outline')
    actions.push({ label: 'Add a hole', icon: ICONS.hole, run: () => tool.draw('outline', element) });
  const sizes = tool.handles().flatMap((handle): Row[] => {
    const { name, metres } = handle.size ?? {};
    const edit = { label: `Change ${name}`, icon: ICONS.edit, run: () => dragger.askAbout(handle) };
    return name && metres
      ? [{ kind: 'field', name, value: formatLength(metres, workspace.settings.units.value), edit }]
      : [];
  });
  return [...rows, ...sizes, { kind: 'buttons', label: 'Proposal', actions }];
}
