import { signal } from '@preact/signals-core';
import { distance, tidy, type Vec3 } from '../../geometry/vector';
import { SHORTEST_MEASUREMENT } from '../../review/changes';
import type { Handle } from '../manipulation/handle';
import { snap } from '../picking';
import type { Pointer } from '../pointer';
import type { Workspace } from '../workspace';
import type { Feedback, Tool } from './tool';

type State = { readonly name: 'idle' } | { readonly name: 'stretching'; readonly from: Vec3 };

export class MeasureTool implements Tool {
  private readonly state = signal<State>({ name: 'idle' });

  constructor(private readonly workspace: Workspace) {}

  hint(): string {
    const which = this.state.value.name === 'idle' ? 'first' : 'second';
    return `Pick the ${which} point. It snaps to corners and edges.`;
  }

  handles(): readonly Handle[] {
    return [];
  }

  feedback(pointer: Pointer | undefined): Feedback {
    const target = pointer && snap(this.workspace.arrangement.value, pointer.ray, pointer.tolerance);
    const state = this.state.value;
    return {
      snap: target,
      span: state.name === 'stretching' ? [state.from, target?.point ?? state.from] : undefined,
    };
  }

  click(pointer: Pointer): void {
    const point = this.feedback(pointer).snap?.point;
    const state = this.state.value;
    if (!point) return;
    if (state.name === 'idle') {
      this.state.value = { name: 'stretching', from: tidy(point) };
    } else if (distance(state.from, point) > 2 * SHORTEST_MEASUREMENT) {
      this.workspace.review.run({ type: 'measure', from: state.from, to: tidy(point) });
      this.state.value = { name: 'idle' };
    }
  }

  escape(): boolean {
    if (this.state.value.name === 'idle') return false;
    this.state.value = { name: 'idle' };
    return true;
  }
}
