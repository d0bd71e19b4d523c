import type { Handle } from '../../../interaction/manipulation/handle';
import { headingOf } from '../../../interaction/navigation/camera';
import { floorAlongRay } from '../../../interaction/navigation/walk-collision';
import type { Pointer } from '../../../interaction/pointer';
import type { Tool, ToolFeedback } from '../../../interaction/tool';
import type { Workspace } from '../../../interaction/workspace';

/** Puts the person on the floor that they point at, at full size. */
export class StandTool implements Tool {
  constructor(
    private readonly workspace: Pick<Workspace, 'scene' | 'navigation' | 'notify'>,
    private readonly onArrival: () => void,
  ) {}

  hint(): string {
    return 'Pick a floor to stand on. You can point through doors and windows.';
  }

  handles(): readonly Handle[] {
    return [];
  }

  feedback(pointer: Pointer | undefined): ToolFeedback {
    return { floorTarget: pointer && floorAlongRay(this.workspace.scene.committed.value, pointer.ray) };
  }

  click(pointer: Pointer): void {
    const { floorTarget } = this.feedback(pointer);
    const { navigation, notify } = this.workspace;
    if (!floorTarget?.isWalkable) {
      notify('Nobody can stand there. A section opens the building up.');
      return;
    }
    navigation.goTo({ pose: { feet: floorTarget.point, heading: headingOf(navigation.viewer.value) } });
    this.onArrival();
  }

  escape(): boolean {
    return false;
  }
}
