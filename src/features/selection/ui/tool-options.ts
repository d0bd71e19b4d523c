import type { Toolbox } from '../../../interaction/toolbox';
import { removeAction } from '../../../ui/actions';
import { ICONS } from '../../../ui/icons';
import { choiceActions, type Row } from '../../../ui/panel';
import type { SelectTool } from './tool';

export function selectRows(tool: SelectTool, toolbox: Toolbox): Row[] {
  if (tool.markup) {
    const done = { label: 'Done', icon: ICONS.confirm, run: () => tool.escape() };
    return [{ kind: 'buttons', label: 'Markup', actions: [removeAction(toolbox, tool.markup.record), done] }];
  }
  if (toolbox.workspace.settings.isSimple.value) return [];
  const methods = choiceActions(tool.method, [
    ['pick', 'Picking'],
    ['rectangle', 'Rectangle'],
    ['sweep', 'Sweep'],
  ]);
  const combinations = choiceActions(tool.combination, [
    ['replace', 'Replace'],
    ['add', 'Add'],
    ['toggle', 'Toggle'],
    ['remove', 'Subtract'],
  ]);
  return [
    { kind: 'choice', label: 'By', actions: methods },
    { kind: 'menu', label: 'Mode', actions: combinations },
  ];
}
