import { batch, signal } from '@preact/signals-core';
import { nearestOnLine } from '../../../geometry/math/ray';
import {
  addScaled,
  distance,
  dot,
  length,
  normalize,
  roundToNanometre,
  subtract,
  UP,
  type Vec3,
  X_AXIS,
  Y_AXIS,
  ZERO,
} from '../../../geometry/math/vector';
import type { Snap } from '../../../geometry/mesh/snapping';
import { InputError } from '../../../ifc/input-error';
import type { Handle } from '../../../interaction/manipulation/handle';
import { isPointingAt, type Pointer } from '../../../interaction/pointer';
import { catchInputError } from '../../../interaction/prompt';
import { raycast, snap } from '../../../interaction/raycast';
import type { Tool, ToolFeedback } from '../../../interaction/tool';
import type { Workspace } from '../../../interaction/workspace';
import { parseLength } from '../../../model/text/parse-quantity';
import { solidsAt } from '../../../review/edits/solids-at';
import { keyOf } from '../../../review/element-keys';
import type { SceneState } from '../../../review/scene/scene-state';
import { type Markup, SHORTEST_SEGMENT } from '../../markup';
import * as MEASUREMENT_KINDS from '../kinds';
import type { MeasurementKind, MeasurementPick, PickStep } from '../measurement-kind';
import { draftMeasurement, type MeasurementKindName, validateMeasurement } from '../record';

const LOCK_AXES = { x: X_AXIS, y: Y_AXIS, z: UP };

type SnappedPick = MeasurementPick & { readonly snap: Snap | undefined };

/** Collects the clicks that a kind of measurement asks for. It knows no kind by name. */
export class MeasureTool implements Tool {
  readonly kind = signal<MeasurementKindName>('distance');
  /** Keeps the next point on this axis through the last. */
  readonly lock = signal<keyof typeof LOCK_AXES | undefined>(undefined);
  private readonly picks = signal<readonly MeasurementPick[]>([]);
  /** Where the next point would go. A typed length goes that way. */
  private aim: Vec3 | undefined;

  constructor(
    private readonly workspace: Pick<Workspace, 'review' | 'scene' | 'prompt' | 'settings' | 'notify'>,
  ) {}

  get definition(): MeasurementKind {
    return MEASUREMENT_KINDS[this.kind.value];
  }

  /** Whether an axis can be locked and a length typed. */
  get joinsPoints(): boolean {
    return this.definition.joins !== 'nothing';
  }

  /** Whether it takes points until the person finishes it. */
  get isOpenEnded(): boolean {
    return this.definition.joins === 'path' || this.definition.joins === 'loop';
  }

  get hasStarted(): boolean {
    return this.picks.value.length > 0;
  }

  get canFinish(): boolean {
    return this.isOpenEnded && this.picks.value.length >= this.definition.pointCount[0];
  }

  private get step(): PickStep {
    const { steps } = this.definition;
    return steps[Math.min(this.picks.value.length, steps.length - 1)] ?? steps[0];
  }

  private get lockedAxis(): Vec3 | undefined {
    return this.joinsPoints && this.lock.value ? LOCK_AXES[this.lock.value] : undefined;
  }

  use(kind: MeasurementKindName): void {
    batch(() => {
      this.kind.value = kind;
      this.picks.value = [];
    });
  }

  hint(): string {
    return this.step.hint;
  }

  handles(): readonly Handle[] {
    return [];
  }

  feedback(pointer: Pointer | undefined): ToolFeedback {
    const next = pointer && this.pickFor(pointer);
    const picks = this.picks.value;
    const marks = picks.map(({ point }) => point);
    if (this.step.picks === 'element') return { element: next?.hit?.element, marks };
    const isNew = next && marks.every((point) => distance(point, next.point) > SHORTEST_SEGMENT);
    return {
      snap: next?.snap,
      showsSnapLabel: this.step.picks === 'point',
      marks,
      draft: this.draftOf(isNew ? [...picks, next] : picks),
      guides: next?.snap && next.snap.point !== next.point ? [[next.snap.point, next.point]] : [],
    };
  }

  hover(pointer: Pointer): void {
    if (this.hasStarted && this.joinsPoints && !this.workspace.prompt.state.value)
      this.aim = this.pickFor(pointer)?.point ?? this.aim;
  }

  click(pointer: Pointer): void {
    const picks = this.picks.value;
    const next = this.pickFor(pointer);
    const closingPicks = this.definition.joins === 'loop' ? picks.slice(0, 1) : [];
    const ends = [...picks.slice(-1), ...closingPicks].map(({ point }) => point);
    const isRepeat =
      next !== undefined && ends.some((end) => distance(end, next.point) <= 2 * SHORTEST_SEGMENT);
    // A pointer that is near an end but snaps to another corner means that corner.
    const pointsAtEnd = next?.snap?.kind !== 'corner' && ends.some((end) => isPointingAt(pointer, end));
    if (this.canFinish && (isRepeat || pointsAtEnd)) this.finish();
    else if (next && !(this.joinsPoints && isRepeat)) this.add(next);
  }

  askForValue(typedSoFar = ''): boolean {
    const last = this.picks.value.at(-1)?.point;
    if (!last || !this.joinsPoints) return false;
    this.workspace.prompt.ask({
      label: 'Length',
      keys: 'number',
      start: typedSoFar,
      example: `1.2 m, 1200 or 3' 11"`,
      answer: (text) => this.addTyped(last, text),
    });
    return true;
  }

  finish(picks = this.picks.value): void {
    const { review, scene, notify } = this.workspace;
    const problem = catchInputError(() => {
      const data = this.definition.measure(picks, scene.committed.value);
      review.run({
        ...data,
        type: 'measure',
        kind: this.kind.value,
        points: data.points.map(roundToNanometre),
        on: data.points.map((point) => keyOfElementAt(point, picks, scene.committed.value)),
      });
      this.picks.value = [];
    });
    if (problem) notify(problem);
  }

  escape(): boolean {
    if (!this.hasStarted) return false;
    this.picks.value = this.picks.value.slice(0, -1);
    return true;
  }

  private add(next: MeasurementPick): void {
    const picks = [...this.picks.value, next];
    this.aim = undefined;
    if (this.isComplete(picks)) this.finish(picks);
    else this.picks.value = picks;
  }

  private addTyped(last: Vec3, text: string): void {
    const towards = subtract(this.aim ?? last, last);
    const axis = this.lockedAxis;
    const direction = axis ? addScaled(ZERO, axis, Math.sign(dot(towards, axis)) || 1) : normalize(towards);
    if (length(direction) === 0) throw new InputError('Point the way first, or lock an axis');
    const metres = parseLength(text, this.workspace.settings.units.value);
    if (Math.abs(metres) < SHORTEST_SEGMENT) throw new InputError('Type a length above zero');
    this.add({ point: addScaled(last, direction, metres) });
  }

  private isComplete(picks: readonly MeasurementPick[]): boolean {
    if (this.isOpenEnded) return false;
    const { steps, finishesEarly } = this.definition;
    return (
      picks.length === steps.length || (finishesEarly?.(picks, this.workspace.scene.committed.value) ?? false)
    );
  }

  private draftOf(picks: readonly MeasurementPick[]): Markup | undefined {
    if (!this.joinsPoints && !this.isComplete(picks)) return undefined;
    let draft: Markup | undefined;
    catchInputError(() => {
      const data = this.definition.measure(picks, this.workspace.scene.committed.value);
      // Until it has enough points for its own kind, it shows its length.
      const kind = [this.kind.value, 'polyline' as const].find(
        (each) => !validateMeasurement({ ...data, kind: each }),
      );
      draft = kind && draftMeasurement(kind, data);
    });
    return draft;
  }

  private pickFor({ ray, tolerance }: Pointer): SnappedPick | undefined {
    const sceneState = this.workspace.scene.committed.value;
    if (this.step.picks !== 'point') {
      const hit = raycast(sceneState, ray);
      return hit && { point: hit.point, hit, element: hit.element, snap: { kind: 'face', point: hit.point } };
    }
    const found = snap(sceneState, ray, tolerance);
    const last = this.picks.value.at(-1)?.point;
    const axis = this.lockedAxis;
    if (last && axis) {
      const along = found ? dot(subtract(found.point, last), axis) : nearestOnLine(ray, last, axis);
      return { point: addScaled(last, axis, along), snap: found };
    }
    const hit = raycast(sceneState, ray);
    return (
      found && {
        point: found.point,
        hit: found.kind === 'face' ? hit : undefined,
        element: hit?.element,
        snap: found,
      }
    );
  }
}

/** Says which element a point of a measurement follows. Where several meet, it is the one that was pointed at. */
function keyOfElementAt(
  point: Vec3,
  picks: readonly MeasurementPick[],
  sceneState: SceneState,
): string | null {
  const touched = solidsAt(sceneState.revision, point).filter((solid) => sceneState.isVisible(solid));
  const own = picks.find((pick) => pick.point === point);
  const pointedAt = [own, ...picks]
    .map((pick) => pick?.element)
    .find((each) => each && touched.includes(each));
  // A point on a section's cap, or on the true circle of a faceted column, is on none of the triangles.
  const clicked = (picks.length === 1 ? picks[0] : own)?.hit?.element;
  const element = pointedAt ?? touched[0] ?? clicked;
  return element ? keyOf(element) : null;
}
