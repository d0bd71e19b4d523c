import { X_AXIS, Y_AXIS } from '../../../geometry/math/vector';
import type { Toolbox } from '../../../interaction/toolbox';
import type { Section } from '../../../review/scene/clipping-records';
import { ICONS } from '../../../ui/icons';
import { type Action, choiceActions, type Row } from '../../../ui/panel';
import { clipActions, describeClip } from './clip-rows';
import type { SectionTool } from './tool';

export function sectionRows(tool: SectionTool, toolbox: Toolbox): Row[] {
  const clip = tool.clipInEdit;
  if (!clip) return placementRows(tool);
  const description = describeClip(clip, toolbox.workspace);
  if (clip.type === 'section-box') {
    return [
      handleModeRow(tool),
      { kind: 'buttons', label: 'Section', actions: clipActions(tool, toolbox, clip) },
      { kind: 'field', name: 'Size', value: description },
    ];
  }
  const step = toolbox.dragger.settings.length.value;
  const actions = [...planeActions(tool, clip, step), ...clipActions(tool, toolbox, clip)];
  return [
    ...placementRows(tool),
    handleModeRow(tool),
    { kind: 'buttons', label: 'Section', actions },
    { kind: 'field', name: 'Cut at', value: description },
  ];
}

function placementRows(tool: SectionTool): Row[] {
  const methods = choiceActions(tool.method, [
    ['face', 'Along a face'],
    ['hand', 'Sweeping'],
  ]);
  const presets = [
    { label: 'Plan', run: () => tool.cutPlan() },
    { label: 'Across X', run: () => tool.cutAcross(X_AXIS) },
    { label: 'Across Y', run: () => tool.cutAcross(Y_AXIS) },
  ];
  return [
    { kind: 'menu', label: 'Cut', actions: methods },
    { kind: 'buttons', label: 'Place', actions: presets },
  ];
}

function handleModeRow(tool: SectionTool): Row {
  const actions = choiceActions(tool.mode, [
    ['face', 'Push'],
    ['translate', 'Shift'],
    ['rotate', 'Turn'],
  ]);
  return { kind: 'menu', label: 'Handles', actions };
}

function planeActions(tool: SectionTool, plane: Section, step: number): Action[] {
  return [
    { label: 'Flip', icon: ICONS.flip, run: () => tool.flip(plane) },
    { label: 'Nudge in', icon: ICONS.down, run: () => tool.nudge(plane, step) },
    { label: 'Nudge out', icon: ICONS.up, run: () => tool.nudge(plane, -step) },
  ];
}
