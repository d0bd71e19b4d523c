import { footingAlong } from '../footing';
import type { Handle } from '../manipulation/handle';
import type { Pointer } from '../pointer';
import { headingOf } from '../views';
import type { Workspace } from '../workspace';
import type { Feedback, Tool } from './tool';

/** Puts the person on the floor that they point at, at full size, and then hands back. */
export class StandTool implements Tool {
  constructor(
    private readonly workspace: Workspace,
    private readonly onArrival: () => void,
  ) {}

  hint(): string {
    return 'Pick a floor to stand on. You can point through doors and windows.';
  }

  handles(): readonly Handle[] {
    return [];
  }

  feedback(pointer: Pointer | undefined): Feedback {
    return { footing: pointer && footingAlong(this.workspace.committed.value, pointer.ray) };
  }

  click(pointer: Pointer): void {
    const { footing } = this.feedback(pointer);
    const { travel, viewer, surroundings } = this.workspace;
    if (!footing?.isWalkable)
      return surroundings.complain('Nobody can stand there. A section opens the building up.');
    travel.goTo({ stance: { feet: footing.point, heading: headingOf(viewer.value) } });
    this.onArrival();
  }

  escape(): boolean {
    return false;
  }
}
