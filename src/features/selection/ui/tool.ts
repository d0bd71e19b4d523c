import { signal } from '@preact/signals-core';
import { fromPlane, toPlane } from '../../../geometry/math/plane';
import { distanceToPlane, pointOnRay, reachAt } from '../../../geometry/math/ray';
import { distance, lerp, normalize, type Vec2 } from '../../../geometry/math/vector';
import type { Handle } from '../../../interaction/manipulation/handle';
import { facingFrame } from '../../../interaction/navigation/viewpoint';
import type { Pointer } from '../../../interaction/pointer';
import { raycast } from '../../../interaction/raycast';
import type { Combination } from '../../../interaction/selection/selection';
import type { Deletion, Feedback, Rectangle, Stroke, Tool } from '../../../interaction/tool';
import type { Workspace } from '../../../interaction/workspace';
import { oncePerReview } from '../../../registry/feature-context';
import type { Markup } from '../../markup';
import { markupHandles, type MarkupState, markupStateOf } from '../../markup/ui';
import { elementsIn } from './rectangle';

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

  constructor(
    private readonly workspace: Pick<Workspace, 'scene' | 'selection' | 'navigation'>,
    private readonly markups: MarkupState,
  ) {}

  get markup(): Markup | undefined {
    return this.markups.chosen;
  }

  deletion(): Deletion | undefined {
    return this.markup && { command: { type: 'remove', id: this.markup.record.id } };
  }

  hint(): string {
    if (this.markup?.movePoint) return 'Drag a point of the markup to move it.';
    return HINTS[this.method.value];
  }

  handles(): readonly Handle[] {
    const markup = this.markup;
    return markup ? markupHandles(markup, this.workspace.navigation.viewer.value) : [];
  }

  feedback(pointer: Pointer | undefined): Feedback {
    const rectangle = this.rectangle.value;
    return rectangle
      ? { rectangle }
      : { element: pointer && raycast(this.workspace.scene.shown.value, pointer.ray)?.element };
  }

  click(pointer: Pointer): void {
    const markup = pointer.combines
      ? undefined
      : this.markups.under(pointer, this.workspace.scene.shown.value);
    this.markups.chosenId.value = markup?.record.id;
    if (!markup) this.selectAt(pointer);
  }

  selectAt(pointer: Pointer): void {
    const element = raycast(this.workspace.scene.shown.value, pointer.ray)?.element;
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
    this.markups.chosenId.value = undefined;
    return hadMarkup;
  }

  private frame({ ray: first, tolerance, combines }: Pointer): Stroke {
    const { selection } = this.workspace;
    const { shown: sceneState } = this.workspace.scene;
    const { viewer } = this.workspace.navigation;
    const range = raycast(sceneState.value, first)?.along ?? RECTANGLE_RANGE;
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
          selection.change(elementsIn(sceneState.value, viewer.value, rectangle), 'rectangle', how);
        return rectangle !== undefined;
      },
      cancel,
    };
  }

  private sweep(first: Pointer): Stroke {
    const { selection } = this.workspace;
    const { shown: sceneState } = this.workspace.scene;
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
        return (
          raycast(sceneState.value, { origin: origin!, direction: normalize(direction!) })?.element ?? []
        );
      });
      selection.change(met.flat(), 'sweep', how === 'toggle' ? 'add' : how);
      how = how === 'remove' ? how : 'add';
      last = ray;
    };
    move(first);
    return { move, end: () => true, cancel: () => selection.change(before, 'escape') };
  }
}

export const selectToolOf = oncePerReview(
  (context) => new SelectTool(context.workspace, markupStateOf(context)),
);
