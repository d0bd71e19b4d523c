import type { FeatureContext } from '../../../registry/feature-context';
import { ICONS } from '../../../ui/icons';
import type { Action, Panel, Row } from '../../../ui/panel';
import type { Walkthroughs } from './walkthroughs';

export const startWalkthroughAction = (walkthroughs: Walkthroughs | undefined): Action => ({
  label: 'Start walkthrough',
  icon: ICONS.people,
  unavailable: walkthroughs ? walkthroughs.obstacle.value : 'There is no server.',
  run: () => walkthroughs?.start(),
});

/** The desktop shows each of the two sections as a panel of its own, and the headset shows them together. */
export function peoplePanel(
  { platform: { walkthroughs }, workspace }: FeatureContext,
  ...sections: ('peopleRows' | 'invitationRows')[]
): Panel {
  return {
    title: 'People',
    icon: ICONS.people,
    rows(): Row[] {
      const walkthrough = walkthroughs?.current.value;
      if (walkthrough) return sections.flatMap((section) => walkthrough[section](workspace));
      const start = startWalkthroughAction(walkthroughs);
      return [
        {
          kind: 'text',
          text: start.unavailable ?? 'A walkthrough brings others into this review, by a link.',
        },
        { kind: 'buttons', label: 'Walkthrough', actions: [start] },
      ];
    },
  };
}
