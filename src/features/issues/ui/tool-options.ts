import type { Workspace } from '../../../interaction/workspace';
import { ICONS } from '../../../ui/icons';
import type { Row } from '../../../ui/panel';
import type { IssueTool } from './tool';

export function issueRows(tool: IssueTool, { navigation }: Pick<Workspace, 'navigation'>): Row[] {
  // In a headset the trigger takes the picture.
  if (navigation.isImmersed.value) return [];
  const capture = { label: 'Take the picture', icon: ICONS.camera, run: () => tool.capture() };
  return [{ kind: 'buttons', label: 'Issue', actions: [capture] }];
}
