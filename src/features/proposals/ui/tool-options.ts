import type { Toolbox } from '../../../interaction/toolbox';
import type { Element } from '../../../model/element';
import { formatLength } from '../../../model/text/format-quantity';
import { keyOf } from '../../../review/element-keys';
import { ICONS } from '../../../ui/icons';
import type { Action, Row } from '../../../ui/panel';
import { PROPOSAL_LOOK, proposalIn } from '../proposal';
import { SHAPE_KIND_NAMES, shapeKind } from '../shapes';
import type { ProposeTool } from './tool';

type ToolboxParts = Pick<Toolbox, 'workspace' | 'dragger'>;

/** The shapes to draw, and the parameters of the one that is selected. */
export function proposeRows(tool: ProposeTool, toolbox: ToolboxParts): Row[] {
  const shapes = shapeButtons(tool);
  if (tool.picks.value.length > 0) return [shapes, finishButtons(tool)];
  const element = tool.kind.value ? undefined : tool.selectedProposal.value;
  return element ? [shapes, ...proposalRows(tool, toolbox, element)] : [shapes];
}

function shapeButtons(tool: ProposeTool): Row {
  const actions = SHAPE_KIND_NAMES.map((name): Action => {
    const { label, icon } = shapeKind(name);
    const isBeingDrawn = () => tool.kind.value === name && !tool.holeHost.value;
    return {
      label,
      icon: ICONS[icon],
      isOn: isBeingDrawn(),
      run: () => tool.draw(isBeingDrawn() ? undefined : name),
    };
  });
  return { kind: 'buttons', label: 'Shape', actions };
}

function finishButtons(tool: ProposeTool): Row {
  const finish: Action = {
    label: 'Finish',
    icon: ICONS.confirm,
    shortcut: 'Enter',
    unavailable: tool.canFinish ? undefined : 'It needs more points.',
    run: () => tool.finish(),
  };
  const back: Action = { label: 'Last point off', icon: ICONS.undo, run: () => tool.escape() };
  return { kind: 'buttons', label: 'Drawing', actions: [finish, back] };
}

function proposalRows(tool: ProposeTool, { workspace, dragger }: ToolboxParts, element: Element): Row[] {
  const proposal = proposalIn(workspace.scene.revision.value.stateOf(element));
  if (!proposal) return [];
  const isSeeThrough = proposal.opacity < 1;
  const toggledOpacity = isSeeThrough ? 1 : PROPOSAL_LOOK.opacity;
  const actions: Action[] = [
    {
      label: 'See-through',
      icon: ICONS.ghost,
      isOn: isSeeThrough,
      run: () => workspace.commands.run({ type: 'paint', ids: [keyOf(element)], opacity: toggledOpacity }),
    },
  ];
  const { kind } = proposal.shape;
  if (shapeKind(kind).holes) {
    actions.push({ label: 'Add a hole', icon: ICONS.hole, run: () => tool.draw(kind, element) });
  }
  const sizes = tool.handles().flatMap((handle): Row[] => {
    if (!handle.size) return [];
    const { name, metres } = handle.size;
    const edit = { label: `Change ${name}`, icon: ICONS.edit, run: () => dragger.askAbout(handle) };
    return [{ kind: 'field', name, value: formatLength(metres, workspace.settings.units.value), edit }];
  });
  return [...sizes, { kind: 'buttons', label: 'Proposal', actions }];
}
