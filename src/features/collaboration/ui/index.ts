import { signal } from '@preact/signals-core';
import type { FeatureContext } from '../../../registry/feature-context';
import type { FeatureUi } from '../../../registry/feature-ui';
import { avatarsOf } from './avatars';
import { peoplePanel } from './people-panel';

export { startWalkthroughAction } from './people-panel';
export type { ActiveWalkthrough, Walkthroughs } from './walkthroughs';

export function createUi(context: FeatureContext): FeatureUi {
  return {
    panels: [
      { name: 'people', panel: peoplePanel(context, 'peopleRows', 'invitationRows'), menuOrder: 150 },
      // The desktop shows the two halves of People apart.
      { name: 'roster', panel: peoplePanel(context, 'peopleRows') },
      { name: 'invitation', panel: peoplePanel(context, 'invitationRows') },
    ],
    overlay: { avatars: signal(avatarsOf(context.platform.presence)) },
  };
}
