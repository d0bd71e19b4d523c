import type { FeatureContext } from '../../../registry/feature-context';
import type { FeatureUi } from '../../../registry/feature-ui';
import { colourPanel } from './colour-panel';
import { visibilityPanel } from './visibility-panel';

export function createUi(context: FeatureContext): FeatureUi {
  return {
    panels: [
      {
        name: 'visibility',
        panel: visibilityPanel(context),
        tab: { group: 'browse', order: 40 },
        menuOrder: 60,
      },
      {
        name: 'colour',
        panel: colourPanel(context.workspace),
        tab: { group: 'inspect', order: 40 },
        menuOrder: 70,
      },
    ],
  };
}
