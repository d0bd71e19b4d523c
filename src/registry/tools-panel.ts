import type { ReadonlySignal } from '@preact/signals-core';
import { switchedOffText } from '../interaction/fault-monitor';
import { DEFAULT_TOOL, type Toolbox } from '../interaction/toolbox';
import { type Role, ROLES } from '../review/roles';
import { historyActions, visibilityActions } from '../ui/actions';
import { ICONS } from '../ui/icons';
import type { Action, Panel, Row } from '../ui/panel';
import type { ToolDefinition } from './feature-ui';
import { labelOfTool } from './guarded-ui';

/** The buttons of the tools, with undo and the visibility commands. */
export function toolsPanel(toolbox: Toolbox, tools: ReadonlySignal<readonly ToolDefinition[]>): Panel {
  const { settings, review, faults } = toolbox.workspace;

  function obstacleTo(tool: ToolDefinition, role: Role): string | undefined {
    const label = labelOfTool(tool);
    if (faults.isSwitchedOff(label)) return switchedOffText(label);
    const isTrusted = ROLES.indexOf(role) <= ROLES.indexOf(tool.button?.role ?? role);
    return isTrusted ? undefined : `A ${role} cannot use this. Ask the host for another role.`;
  }

  function toolActions(role: Role): Action[] {
    const buttons = tools.value.flatMap((tool) =>
      tool.button ? { ...tool.button, name: tool.name, obstacle: obstacleTo(tool, role) } : [],
    );
    const simpleButtons = buttons
      .flatMap((button) => (button.simple ? { ...button, ...button.simple } : []))
      .sort((a, b) => a.order - b.order);
    return (settings.isSimple.value ? simpleButtons : buttons).map((button) => ({
      label: button.label,
      shortcut: button.shortcut,
      icon: button.icon,
      isOn: toolbox.toolName.value === button.name,
      unavailable: button.obstacle,
      run: () => toolbox.use(button.name),
    }));
  }

  function switchInterface(): void {
    toolbox.use(DEFAULT_TOOL);
    settings.isSimple.value = !settings.isSimple.value;
  }

  return {
    title: 'Tools',
    icon: ICONS.tools,
    rows() {
      const isSimple = settings.isSimple.value;
      const role = review.document.seat.value?.role ?? 'host';
      const rows: Row[] = [
        { kind: 'buttons', label: 'Tool', actions: toolActions(role) },
        { kind: 'buttons', label: 'History', actions: historyActions(toolbox) },
      ];
      if (!isSimple) rows.push({ kind: 'buttons', label: 'Visibility', actions: visibilityActions(toolbox) });
      if (isSimple || role !== 'host') {
        const action = { label: isSimple ? 'All tools' : 'Simple', icon: ICONS.tools, run: switchInterface };
        rows.push({ kind: 'buttons', label: 'Interface', actions: [action] });
      }
      return rows;
    },
  };
}
