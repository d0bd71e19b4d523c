import type { FeatureContext } from '../../../registry/feature-context';
import type { FeatureUi } from '../../../registry/feature-ui';
import { settingsPanel } from './panel';

export const createUi = ({ workspace }: FeatureContext): FeatureUi => ({
  panels: [{ name: 'settings', panel: settingsPanel(workspace), menuOrder: 190 }],
});
