import type { FeatureContext } from '../../../registry/feature-context';
import type { FeatureUi } from '../../../registry/feature-ui';
import { ICONS } from '../../../ui/icons';
import { sectionsPanel } from './panel';
import { sectionToolOf } from './tool';
import { sectionRows } from './tool-options';

export { SectionTool, sectionToolOf } from './tool';

export function createUi(context: FeatureContext): FeatureUi {
  const { toolbox } = context;
  const tool = sectionToolOf(context);
  return {
    tools: [
      {
        name: 'section',
        tool,
        button: { label: 'Section', icon: ICONS.section, shortcut: 'X', role: 'viewer' },
        panel: 'sections',
        options: () => sectionRows(tool, toolbox),
      },
    ],
    panels: [
      {
        name: 'sections',
        panel: sectionsPanel(tool, toolbox),
        tab: { group: 'lists', order: 30 },
        menuOrder: 80,
      },
    ],
  };
}
