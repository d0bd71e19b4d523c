import type { Workspace } from '../../../interaction/workspace';
import { ICONS } from '../../../ui/icons';
import type { Row } from '../../../ui/panel';
import type { IssueTool } from './tool';

/** In a headset the trigger takes the picture. */
export const issueRows = (issue: IssueTool, workspace: Pick<Workspace, 'navigation'>): Row[] =>
  workspace.navigation.isImmersed.value
    ? []
    : [
        {
          kind: 'buttons',
          label: 'Issue',
          actions: [{ label: 'Take the picture', icon: ICONS.camera, run: () => issue.shoot() }],
        },
      ];
