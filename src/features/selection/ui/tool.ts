import { signal } from '@preact/signals-core';
import { fromPlane, toPlane } from '../../../geometry/math/plane';
import { distanceToPlane, pointOnRay, type Ray, toleranceAt } from '../../../geometry/math/ray';
import { distance, lerp, normalize, type Vec2 } from '../../../geometry/math/vector';
import type { Handle } from '../../../interaction/manipulation/handle';
import { facingFrame } from '../../../interaction/navigation/viewpoint';
import type { Pointer } from '../../../interaction/pointer';
import { raycast } from '../../../interaction/raycast';
import type { Combination } from '../../../interaction/selection/selection';
import type {
  Deletion,
  SelectionRectangle,
  Tool,
  ToolFeedback,
  ToolGesture,
} from '../../../interaction/tool';
import type { Workspace } from '../../../interaction/workspace';
import type { Element } from '../../../model/element';
import { oncePerReview } from '../../../registry/feature-context';
import type { Markup } from '../../markup';
import { markupHandles, type MarkupState, markupStateOf } from '../../markup/ui';
import { elementsInRectangle } from './rectangle';

const HINTS = {
  pick: 'Pick an element to see its properties.',
  rectangle: 'Drag rightwards for what lies inside, or leftwards for all that the rectangle crosses.',
  sweep: 'Hold and sweep over elements to select them.',
};
/** What is pointed at is taken to be this far away where that is not known. In metres. */
const DEFAULT_RANGE = 5;
const MOST_SWEEP_RAYS = 60;

export class SelectTool implements Tool {
  readonly method = signal<keyof typeof HINTS>('pick');
  /** This takes the place of a modifier key, which a finger or a hand does not have. */
  readonly combination = signal<Combination>('replace');
  private readonly rectangle = signal<SelectionRectangle | undefined>(undefined);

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

  feedback(pointer: Pointer | undefined): ToolFeedback {
    const rectangle = this.rectangle.value;
    return rectangle ? { rectangle } : { element: pointer && this.elementAlong(pointer.ray) };
  }

  click(pointer: Pointer): void {
    const markup = pointer.selectionModifier
      ? undefined
      : this.markups.under(pointer, this.workspace.scene.shown.value);
    this.markups.chosenId.value = markup?.record.id;
    if (!markup) this.selectAt(pointer);
  }

  selectAt(pointer: Pointer): void {
    const element = this.elementAlong(pointer.ray);
    const combination = pointer.selectionModifier ?? this.combination.value;
    this.workspace.selection.change(element ? [element] : [], 'click', combination);
  }

  beginGesture(pointer: Pointer): ToolGesture | undefined {
    if (this.method.value === 'sweep') return this.startSweep(pointer);
    const drawsRectangle = this.method.value === 'rectangle' || pointer.selectionModifier === 'toggle';
    return drawsRectangle ? this.startRectangle(pointer) : undefined;
  }

  escape(): boolean {
    const hadMarkup = this.markup !== undefined;
    this.markups.chosenId.value = undefined;
    return hadMarkup;
  }

  private elementAlong(ray: Ray): Element | undefined {
    return raycast(this.workspace.scene.shown.value, ray)?.element;
  }

  private startRectangle(start: Pointer): ToolGesture {
    const { selection, scene, navigation } = this.workspace;
    const range = raycast(scene.shown.value, start.ray)?.along ?? DEFAULT_RANGE;
    const frame = facingFrame(navigation.viewer.value, pointOnRay(start.ray, range));
    // Until the rectangle is larger than the tremor of a hand, the stroke may still be a click.
    const shortestDiagonal = 1.5 * toleranceAt(start.tolerance, range);

    const move = ({ ray }: Pointer) => {
      const along = distanceToPlane(ray, frame);
      if (along === undefined) return;
      const [x, y] = toPlane(frame, pointOnRay(ray, along));
      if (!this.rectangle.value && Math.hypot(x, y) < shortestDiagonal) return;
      if (x * y === 0) return;
      const corners: Vec2[] = [
        [0, 0],
        [x, 0],
        [x, y],
        [0, y],
      ];
      this.rectangle.value = {
        corners: corners.map((corner) => fromPlane(frame, corner)),
        isCrossing: x < 0,
      };
    };
    const cancel = () => {
      this.rectangle.value = undefined;
    };
    const end = () => {
      const rectangle = this.rectangle.value;
      cancel();
      if (!rectangle) return false;
      const elements = elementsInRectangle(scene.shown.value, navigation.viewer.value, rectangle);
      selection.change(elements, 'rectangle', start.selectionModifier ? 'add' : this.combination.value);
      return true;
    };
    return { move, end, cancel };
  }

  private startSweep(start: Pointer): ToolGesture {
    const { selection } = this.workspace;
    const selectedBefore = selection.elements.value;
    let combination = start.selectionModifier ? 'add' : this.combination.value;
    // A sweep meets an element many times, so it cannot toggle.
    if (combination === 'toggle') combination = 'add';
    let previousRay = start.ray;
    const move = (pointer: Pointer) => {
      const elements = raysBetween(previousRay, pointer).flatMap((ray) => this.elementAlong(ray) ?? []);
      selection.change(elements, 'sweep', combination);
      // Only the first step replaces the selection.
      if (combination === 'replace') combination = 'add';
      previousRay = pointer.ray;
    };
    move(start);
    return { move, end: () => true, cancel: () => selection.change(selectedBefore, 'escape') };
  }
}

/** A quick hand skips much between two frames, so a sweep casts the rays in between too. */
function raysBetween(from: Ray, { ray: to, tolerance }: Pointer): Ray[] {
  const angle = distance(from.direction, to.direction) + distance(from.origin, to.origin) / DEFAULT_RANGE;
  const count = Math.min(MOST_SWEEP_RAYS, Math.ceil((2 * angle) / toleranceAt(tolerance, 1)) + 1);
  return Array.from({ length: count }, (_, index) => {
    const fraction = (index + 1) / count;
    return {
      origin: lerp(from.origin, to.origin, fraction),
      direction: normalize(lerp(from.direction, to.direction, fraction)),
    };
  });
}

export const selectToolOf = oncePerReview(
  (context) => new SelectTool(context.workspace, markupStateOf(context)),
);
