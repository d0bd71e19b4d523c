import type { Toolbox } from '../../../interaction/toolbox';
import { removeAction } from '../../../ui/actions';
import { ICONS } from '../../../ui/icons';
import { choicesFor, type Row } from '../../../ui/panel';
import type { SelectTool } from './tool';

export function selectRows(select: SelectTool, toolbox: Toolbox): Row[] {
  if (select.markup)
    return [
      {
        kind: 'buttons',
        label: 'Markup',
        actions: [
          removeAction(toolbox, select.markup.record),
          { label: 'Done', icon: ICONS.confirm, run: () => select.escape() },
        ],
      },
    ];
  if (toolbox.workspace.settings.isSimple.value) return [];
  const methods = choicesFor(select.method, [
    ['pick', 'Picking'],
    ['rectangle', 'Rectangle'],
    ['sweep', 'Sweep'],
  ]);
  const combinations = choicesFor(select.combination, [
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
