import type { FeatureContext } from '../../../registry/feature-context';
import type { FeatureUi } from '../../../registry/feature-ui';
import { exportPanel } from './panel';

export const createUi = (context: FeatureContext): FeatureUi => ({
  panels: [{ name: 'export', panel: exportPanel(context), menuOrder: 180 }],
});
