import type { FeatureContext } from '../../../registry/feature-context';
import type { FeatureUi } from '../../../registry/feature-ui';
import { captionPanel } from './caption-panel';
import { toursPanel } from './panel';
import { tourPlayerOf } from './tour-player';

export { tourPlayerOf } from './tour-player';

export function createUi(context: FeatureContext): FeatureUi {
  return {
    panels: [
      {
        name: 'tours',
        panel: toursPanel(context),
        tab: { group: 'browse', order: 30 },
        menuOrder: 140,
        simpleOrder: 10,
      },
      { name: 'caption', panel: captionPanel(tourPlayerOf(context)) },
    ],
  };
}
