import type { Toolbox } from '../../../interaction/toolbox';
import { MOST_SECTIONS } from '../../../review/scene/clipping-records';
import { ICONS } from '../../../ui/icons';
import type { Action, ListItem, Panel, Row } from '../../../ui/panel';
import { clipActions, describeClip } from './clip-rows';
import type { BoxScope } from './fit-box';
import type { SectionTool } from './tool';

export function sectionsPanel(tool: SectionTool, toolbox: Toolbox): Panel {
  return {
    title: 'Sections',
    icon: ICONS.section,
    rows: () => [
      listRow(tool, toolbox),
      {
        kind: 'buttons',
        label: 'New section',
        actions: [addPlaneAction(tool, toolbox), ...fitBoxActions(tool, toolbox)],
      },
    ],
  };
}

function listRow(tool: SectionTool, toolbox: Toolbox): Row {
  const clips = tool.clips.value;
  if (clips.length === 0) return { kind: 'text', text: 'Cut the building open with a plane or a box.' };
  const planes = clips.filter(({ type }) => type === 'section');
  const items = clips.map((clip): ListItem => ({
    key: clip.id,
    label: clip.type === 'section' ? `Section ${planes.indexOf(clip) + 1}` : 'Section box',
    detail: clip.isOff ? 'off' : describeClip(clip, toolbox.workspace),
    icon: clip.type === 'section' ? ICONS.section : ICONS.block,
    isSelected: toolbox.toolName.value === 'section' && clip === tool.current.value,
    isDimmed: clip.isOff ?? false,
    actions: clipActions(tool, toolbox, clip),
    choose() {
      toolbox.use('section');
      tool.choose(clip.id);
    },
  }));
  return { kind: 'list', label: 'Sections', isTree: false, items };
}

function addPlaneAction(tool: SectionTool, toolbox: Pick<Toolbox, 'use'>): Action {
  return {
    label: 'Add a plane',
    icon: ICONS.add,
    isOn: tool.isAdding.value,
    unavailable: tool.isFull ? `A review holds at most ${MOST_SECTIONS} planes.` : undefined,
    run() {
      toolbox.use('section');
      tool.isAdding.value = true;
    },
  };
}

function fitBoxActions(tool: SectionTool, toolbox: Pick<Toolbox, 'use' | 'workspace'>): Action[] {
  const fit = (scope: BoxScope, label: string, unavailable?: string): Action => ({
    label,
    unavailable,
    run() {
      toolbox.use('section');
      tool.fitBox(scope);
    },
  });
  const hasSelection = toolbox.workspace.selection.elements.value.length > 0;
  return [
    fit('selection', 'Box the selection', hasSelection ? undefined : 'Select something first.'),
    fit('storey', 'Box the storey'),
    fit('model', 'Box it all'),
  ];
}
