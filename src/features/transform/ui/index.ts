import type { FeatureContext } from '../../../registry/feature-context';
import type { FeatureUi } from '../../../registry/feature-ui';
import { ICONS } from '../../../ui/icons';
import { actionsIn } from '../../../ui/panel';
import { selectToolOf } from '../../selection/ui';
import { editPanel } from './edit-panel';
import { gizmoOf } from './gizmo';
import { TransformTool } from './tool';
import { gizmoRows } from './tool-options';

const TOOLS = [
  { name: 'move', mode: 'translate', label: 'Move', shortcut: 'W' },
  { name: 'rotate', mode: 'rotate', label: 'Rotate', shortcut: 'E' },
  { name: 'scale', mode: 'scale', label: 'Scale', shortcut: 'R' },
  { name: 'resize', mode: 'face', label: 'Resize', shortcut: 'T' },
] as const;

export function createUi(context: FeatureContext): FeatureUi {
  const { workspace, toolbox } = context;
  const gizmo = gizmoOf(context);
  const panel = editPanel(toolbox, gizmo);
  toolbox.addHandles(() => gizmo.handles(toolbox.tool instanceof TransformTool));
  return {
    tools: TOOLS.map(({ name, mode, label, shortcut }) => ({
      name,
      tool: new TransformTool(mode, selectToolOf(context), gizmo, workspace),
      button: { label, icon: ICONS[name], shortcut, role: 'editor' },
      options: () => gizmoRows(toolbox, gizmo),
    })),
    panels: [{ name: 'edit', panel, tab: { group: 'inspect', order: 20 }, menuOrder: 40 }],
    shortcuts: { Editing: () => actionsIn(panel.rows()) },
  };
}
