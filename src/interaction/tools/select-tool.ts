import type { Handle } from '../handle';
import { pick } from '../picking';
import type { Pointer } from '../pointer';
import type { Workspace } from '../workspace';
import type { Feedback, Tool } from './tool';

export class SelectTool implements Tool {
  constructor(protected readonly workspace: Workspace) {}

  hint(): string {
    return 'Pick an element to see its properties.';
  }

  handles(): readonly Handle[] {
    return [];
  }

  feedback(pointer: Pointer | undefined): Feedback {
    return { element: pointer && pick(this.workspace.arrangement.value, pointer.ray)?.element };
  }

  click(pointer: Pointer): void {
    this.workspace.selection.choose(this.feedback(pointer).element, pointer.adds);
  }

  escape(): boolean {
    return false;
  }
}
