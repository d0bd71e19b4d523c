import type { FeatureContext } from '../../../registry/feature-context';
import type { FeatureUi } from '../../../registry/feature-ui';
import { ICONS } from '../../../ui/icons';
import { ProposeTool } from './tool';
import { proposeRows } from './tool-options';

export { shapeHandles } from './handles';

export function createUi({ workspace, toolbox }: FeatureContext): FeatureUi {
  const tool = new ProposeTool(workspace, toolbox.dragger.settings);
  const button = { label: 'Propose', icon: ICONS.propose, shortcut: 'P', role: 'editor' } as const;
  return { tools: [{ name: 'propose', tool, button, options: () => proposeRows(tool, toolbox) }] };
}
