import { signal } from '@preact/signals-core';
import { fromPlane, toPlane } from '../../geometry/plane';
import { distanceToPlane, pointOnRay, reachAt } from '../../geometry/ray';
import { distance, lerp, normalize, type Vec2 } from '../../geometry/vector';
import { hasFreePoints } from '../../review/markup-changes';
import type { Markup } from '../../review/markups';
import type { Handle } from '../manipulation/handle';
import { markupHandles, markupUnder } from '../manipulation/markup-handles';
import { pick } from '../picking';
import type { Pointer } from '../pointer';
import { elementsIn, type Rectangle } from '../selection/rectangle';
import type { Combination } from '../selection/selection';
import { facingFrame } from '../viewer';
import type { Workspace } from '../workspace';
import type { Feedback, Stroke, Tool } from './tool';

const HINTS = {
  pick: 'Pick an element to see its properties.',
  rectangle: 'Drag rightwards for what lies inside, or leftwards for all that the rectangle crosses.',
  sweep: 'Hold and sweep over elements to select them.',
};
/** With nothing under its first corner, a rectangle is drawn this far away, in metres. */
const RECTANGLE_RANGE = 5;
const MOST_SWEEP_RAYS = 60;

export class SelectTool implements Tool {
  readonly method = signal<keyof typeof HINTS>('pick');
  /** For a finger or a hand, which has no key to hold. */
  readonly combination = signal<Combination>('replace');
  private readonly rectangle = signal<Rectangle | undefined>(undefined);

  constructor(private readonly workspace: Workspace) {}

  get markup(): Markup | undefined {
    const { markups, chosenMarkup } = this.workspace;
    return chosenMarkup.value ? markups.value.find(({ id }) => id === chosenMarkup.value) : undefined;
  }

  hint(): string {
    if (this.markup && hasFreePoints(this.markup)) return 'Drag a point of the markup to move it.';
    return HINTS[this.method.value];
  }

  handles(): readonly Handle[] {
    const markup = this.markup;
    return markup ? markupHandles(markup, this.workspace.viewer.value) : [];
  }

  feedback(pointer: Pointer | undefined): Feedback {
    const rectangle = this.rectangle.value;
    return rectangle
      ? { rectangle }
      : { element: pointer && pick(this.workspace.arrangement.value, pointer.ray)?.element };
  }

  click(pointer: Pointer): void {
    const markup = pointer.combines ? undefined : markupUnder(this.workspace, pointer);
    this.workspace.chosenMarkup.value = markup?.id;
    if (!markup) this.selectAt(pointer);
  }

  selectAt(pointer: Pointer): void {
    const element = pick(this.workspace.arrangement.value, pointer.ray)?.element;
    this.workspace.selection.change(
      element ? [element] : [],
      'click',
      pointer.combines ?? this.combination.value,
    );
  }

  stroke(pointer: Pointer): Stroke | undefined {
    if (this.method.value === 'sweep') return this.sweep(pointer);
    return this.method.value === 'rectangle' || pointer.combines === 'toggle'
      ? this.frame(pointer)
      : undefined;
  }

  escape(): boolean {
    const hadMarkup = this.markup !== undefined;
    this.workspace.chosenMarkup.value = undefined;
    return hadMarkup;
  }

  private frame({ ray: first, tolerance, combines }: Pointer): Stroke {
    const { arrangement, viewer, selection } = this.workspace;
    const range = pick(arrangement.value, first)?.along ?? RECTANGLE_RANGE;
    const frame = facingFrame(viewer.value, pointOnRay(first, range));
    const cancel = () => void (this.rectangle.value = undefined);
    return {
      move: ({ ray }) => {
        const along = distanceToPlane(ray, frame);
        if (along === undefined) return;
        const [x, y] = toPlane(frame, pointOnRay(ray, along));
        // Until it is larger than a hand shakes, it may still be a click.
        if (!this.rectangle.value && Math.hypot(x, y) < 1.5 * reachAt(tolerance, range)) return;
        const corners: Vec2[] = [
          [0, 0],
          [x, 0],
          [x, y],
          [0, y],
        ];
        if (x * y !== 0)
          this.rectangle.value = { corners: corners.map((at) => fromPlane(frame, at)), isCrossing: x < 0 };
      },
      end: () => {
        const rectangle = this.rectangle.value;
        cancel();
        const how = combines ? 'add' : this.combination.value;
        if (rectangle)
          selection.change(elementsIn(arrangement.value, viewer.value, rectangle), 'rectangle', how);
        return rectangle !== undefined;
      },
      cancel,
    };
  }

  private sweep(first: Pointer): Stroke {
    const { arrangement, selection } = this.workspace;
    const before = selection.elements.value;
    let how = first.combines ? 'add' : this.combination.value;
    let last = first.ray;
    const move = ({ ray, tolerance }: Pointer) => {
      // A quick hand skips much between two frames, so the rays in between are cast too.
      const gap =
        distance(last.direction, ray.direction) + distance(last.origin, ray.origin) / RECTANGLE_RANGE;
      const count = Math.min(MOST_SWEEP_RAYS, Math.ceil((2 * gap) / reachAt(tolerance, 1)) + 1);
      const met = Array.from({ length: count }, (_, i) => {
        const [origin, direction] = (['origin', 'direction'] as const).map((part) =>
          lerp(last[part], ray[part], (i + 1) / count),
        );
        return pick(arrangement.value, { origin: origin!, direction: normalize(direction!) })?.element ?? [];
      });
      selection.change(met.flat(), 'sweep', how === 'toggle' ? 'add' : how);
      how = how === 'remove' ? how : 'add';
      last = ray;
    };
    move(first);
    return { move, end: () => true, cancel: () => selection.change(before, 'escape') };
  }
}
