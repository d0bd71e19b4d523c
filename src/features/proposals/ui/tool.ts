import { batch, computed, signal } from '@preact/signals-core';
import { pointOutOf } from '../../../geometry/math/axes';
import { distanceToPlane, pointOnRay } from '../../../geometry/math/ray';
import { invert } from '../../../geometry/math/transform';
import {
  add,
  addScaled,
  distance,
  type Segment,
  subtract,
  tidy,
  UP,
  type Vec3,
} from '../../../geometry/math/vector';
import { randomGlobalId } from '../../../ifc/global-id';
import type { SnapSettings } from '../../../interaction/manipulation/drag-snapping';
import type { Handle } from '../../../interaction/manipulation/handle';
import { groundLevel } from '../../../interaction/navigation/walk-collision';
import { isPointingAt, type Pointer } from '../../../interaction/pointer';
import { problemWith } from '../../../interaction/prompt';
import { raycast, snap } from '../../../interaction/raycast';
import type { Feedback, Tool } from '../../../interaction/tool';
import type { Workspace } from '../../../interaction/workspace';
import type { Element } from '../../../model/element';
import type { ReviewCommand } from '../../../review/commands';
import { lockAmong } from '../../../review/edits/editability';
import { keyOf } from '../../../review/element-keys';
import { SHORTEST_SEGMENT } from '../../markup';
import { draftMeasurement } from '../../measurement';
import { proposalIn } from '../proposal';
import { type Draft, DRAFTS, flat, type Spot } from '../shape-kind';
import type { ShapeKind } from '../shapes';
import { shapeHandles } from './handles';

/** Seen at a slant, a level is not drawn on further away than this, in metres, where a hair's movement would be metres. */
const FARTHEST = 500;

/** Draws a new shape point by point, and then offers handles for its parameters. */
export class ProposeTool implements Tool {
  /** Undefined once a shape is drawn, when a click selects again. */
  readonly kind = signal<ShapeKind | undefined>('block');
  readonly spots = signal<readonly Spot[]>([]);
  /** The outline that is getting a hole. */
  readonly piercing = signal<Element | undefined>(undefined);
  /** The selected proposal. */
  readonly proposal = computed(() => {
    const { selection } = this.workspace;
    const { revision } = this.workspace.scene;
    const [element, ...others] = selection.elements.value;
    return element && others.length === 0 && proposalIn(revision.value.stateOf(element))
      ? element
      : undefined;
  });
  private id = randomGlobalId();

  constructor(
    private readonly workspace: Workspace,
    private readonly settings: SnapSettings,
  ) {}

  private get draft(): Draft | undefined {
    return this.kind.value && DRAFTS[this.kind.value];
  }

  get canFinish(): boolean {
    return this.spots.value.length >= (this.kind.value === 'outline' ? 3 : 2);
  }

  draw(kind: ShapeKind | undefined, piercing?: Element): void {
    batch(() => {
      this.kind.value = kind;
      this.piercing.value = piercing;
      this.spots.value = [];
      this.workspace.review.preview(undefined);
    });
  }

  hint(): string {
    const hints = this.draft?.hints;
    if (hints) return hints[this.spots.value.length] ?? hints.at(-1)!;
    return this.proposal.value
      ? 'Drag a handle to change the shape, or choose another to draw.'
      : 'Choose a shape to draw, or pick a proposal.';
  }

  handles(): readonly Handle[] {
    const element = this.proposal.value;
    const { review } = this.workspace;
    const { revision } = this.workspace.scene;
    const isFree = element && !this.draft && !lockAmong(review.records.value, revision.value, [element]);
    return isFree ? shapeHandles(revision.value, element) : [];
  }

  feedback(pointer: Pointer | undefined): Feedback {
    if (!this.draft)
      return { element: pointer && raycast(this.workspace.scene.committed.value, pointer.ray)?.element };
    const next = pointer && this.spotFor(pointer);
    const points = [...this.spots.value, ...(next ? [next] : [])].map(({ point }) => point);
    const legs = points.slice(1).map((point, i): Segment => [points[i]!, point]);
    const last = this.spots.value.at(-1)?.point;
    return {
      snap: next?.snap,
      guides: next ? legs.slice(0, -1) : legs,
      marks: last && [last],
      draft:
        last && next && distance(last, next.point) > SHORTEST_SEGMENT
          ? draftMeasurement('distance', { points: [last, next.point] })
          : undefined,
    };
  }

  hover(pointer: Pointer): void {
    if (this.spots.value.length === 0) return;
    const next = this.spotFor(pointer);
    const { review } = this.workspace;
    const tries = (spots: readonly Spot[]) => !problemWith(() => review.preview(this.commandFor(spots)));
    if (!(next && tries([...this.spots.value, next])) && !tries(this.spots.value)) review.preview(undefined);
  }

  click(pointer: Pointer): void {
    const { draft, workspace } = this;
    const spots = this.spots.value;
    if (!draft) {
      const { element } = this.feedback(pointer);
      return workspace.selection.change(element ? [element] : [], 'click');
    }
    const next = this.spotFor(pointer);
    const isAgain = (spot: Spot | undefined) =>
      spot && (isPointingAt(pointer, spot.point) || (next && distance(next.point, spot.point) < 0.02));
    if (isAgain(spots.at(-1)) || (this.kind.value === 'outline' && isAgain(spots[0]))) return this.finish();
    if (!next) return;
    // An outline may cross itself until it is closed. Any other shape must be sound at each point.
    const isChecked = spots.length > 0 && this.kind.value !== 'outline';
    const problem =
      isChecked && problemWith(() => workspace.review.preview(this.commandFor([...spots, next])));
    if (problem) return workspace.notify(problem);
    this.spots.value = [...spots, next];
    if (this.spots.value.length === draft.points) this.finish();
  }

  finish(): void {
    const { workspace } = this;
    const command = this.canFinish && this.commandFor(this.spots.value);
    batch(() => {
      if (!command || !workspace.commands.run(command)) return;
      const element = this.piercing.value ?? workspace.review.revision.find(this.id)!;
      this.id = randomGlobalId();
      this.draw(undefined);
      workspace.selection.change([element], 'edit');
    });
  }

  escape(): boolean {
    const spots = this.spots.value;
    this.workspace.review.preview(undefined);
    if (spots.length > 0) this.spots.value = spots.slice(0, -1);
    else if (this.piercing.value) this.draw(undefined);
    else return false;
    return true;
  }

  private commandFor(spots: readonly Spot[]): ReviewCommand | undefined {
    const [first, second, ...rest] = spots.map(({ point }) => point);
    if (!first || !second || !this.draft) return undefined;
    const host = this.piercing.value;
    const state = host && this.workspace.scene.revision.value.stateOf(host);
    const shape = state && proposalIn(state)?.shape;
    if (!host || !state || shape?.kind !== 'outline')
      return {
        type: 'propose',
        id: this.id,
        shape: this.draft.shapeFrom([first, second, ...rest], spots[0]!.normal),
      };

    const hole = spots.map(({ point }) => flat(tidy(pointOutOf(invert(state.transform), point))));
    return { type: 'reshape', id: keyOf(host), shape: { ...shape, holes: [...(shape.holes ?? []), hole] } };
  }

  /** A corner or an edge if one is near. Otherwise a surface or the drawing's level, in steps from the last point. */
  private spotFor({ ray, tolerance }: Pointer): (Spot & Pick<Feedback, 'snap'>) | undefined {
    const sceneState = this.workspace.scene.committed.value;
    const clearance = this.draft?.clearance;
    const last = this.spots.value.at(-1)?.point;
    const atLevel = ([x, y, z]: Vec3): Vec3 => tidy([x, y, last?.[2] ?? z]);
    const found = clearance === undefined ? snap(sceneState, ray, tolerance) : undefined;
    if (found && found.kind !== 'face') return { point: atLevel(found.point), normal: UP, snap: found };

    const hit = !last || clearance !== undefined ? raycast(sceneState, ray) : undefined;
    const along = distanceToPlane(ray, { origin: last ?? [0, 0, groundLevel(sceneState)], normal: UP });
    const isInReach = along !== undefined && (along < FARTHEST || ray.direction[2] ** 2 > 0.1);
    const onLevel = isInReach ? pointOnRay(ray, along) : undefined;
    const [free, normal] = hit
      ? [addScaled(hit.point, hit.normal, clearance ?? 0), hit.normal]
      : [onLevel, UP];
    if (!free) return undefined;
    // Steps never take a point off its surface.
    const from = last ?? [0, 0, 0];
    const [x, y, z] = subtract(free, from).map((part, axis) =>
      Math.abs(normal[axis]!) > 1e-6 ? part : this.settings.stepped(part),
    );
    const point = tidy(add(from, [x!, y!, z!]));
    return { point, normal, snap: { kind: 'face', point } };
  }
}
