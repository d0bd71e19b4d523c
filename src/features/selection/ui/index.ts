import { DEFAULT_TOOL } from '../../../interaction/toolbox';
import type { FeatureContext } from '../../../registry/feature-context';
import type { FeatureUi } from '../../../registry/feature-ui';
import { ICONS } from '../../../ui/icons';
import { actionsIn } from '../../../ui/panel';
import { selectionPanel } from './panel';
import { selectToolOf } from './tool';
import { selectRows } from './tool-options';

export { SelectTool, selectToolOf } from './tool';

export function createUi(context: FeatureContext): FeatureUi {
  const tool = selectToolOf(context);
  const panel = selectionPanel(context.workspace, context.platform);
  return {
    tools: [
      {
        name: DEFAULT_TOOL,
        tool,
        button: {
          label: 'Select',
          icon: ICONS.select,
          shortcut: 'Q',
          role: 'viewer',
          simple: { label: 'Point', order: 10 },
        },
        options: () => selectRows(tool, context.toolbox),
      },
    ],
    panels: [{ name: 'selection', panel, tab: { group: 'inspect', order: 30 }, menuOrder: 50 }],
    shortcuts: { View: () => actionsIn(panel.rows()) },
  };
}
