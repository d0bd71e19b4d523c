import { batch, signal } from '@preact/signals-core';
import { nearestOnLine } from '../../geometry/ray';
import {
  addScaled,
  distance,
  dot,
  length,
  normalize,
  subtract,
  tidy,
  X_AXIS,
  Y_AXIS,
  UP,
  type Vec3,
} from '../../geometry/vector';
import { InputError } from '../../ifc/input-error';
import { SHORTEST_MEASUREMENT } from '../../review/markup-changes';
import { lackOf, type MeasurementKind } from '../../review/markups';
import type { Handle } from '../manipulation/handle';
import { pick, snap } from '../picking';
import { isPointingAt, type Pointer } from '../pointer';
import { problemWith } from '../prompt';
import { parseLength } from '../typed-values';
import type { Workspace } from '../workspace';
import { METHODS, type Measured, type Method, type Pick } from './measure-kinds';
import type { Feedback, Tool } from './tool';

const LOCK_AXES = { x: X_AXIS, y: Y_AXIS, z: UP };

export class MeasureTool implements Tool {
  readonly kind = signal<MeasurementKind>('distance');
  /** Keeps the next point on this axis through the last. */
  readonly lock = signal<keyof typeof LOCK_AXES | undefined>(undefined);
  private readonly picks = signal<readonly Pick[]>([]);
  /** Where the next point would go. A typed length goes that way. */
  private aim: Vec3 | undefined;

  constructor(private readonly workspace: Workspace) {}

  private get method(): Method {
    return METHODS[this.kind.value];
  }

  private get step(): Method['steps'][number] {
    return this.method.steps[this.picks.value.length] ?? this.method.steps.at(-1)!;
  }

  /** Whether it joins point to point, so that an axis can be locked and a length typed. */
  get joinsPoints(): boolean {
    return !this.method.read && this.method.steps.length > 1;
  }

  get hasStarted(): boolean {
    return this.picks.value.length > 0;
  }

  get canFinish(): boolean {
    return this.picks.value.length >= (this.method.fewest ?? Infinity);
  }

  use(kind: MeasurementKind): void {
    batch(() => ([this.kind.value, this.picks.value] = [kind, []]));
  }

  hint(): string {
    return this.step[1];
  }

  handles(): readonly Handle[] {
    return [];
  }

  feedback(pointer: Pointer | undefined): Feedback {
    const next = pointer && this.pickFor(pointer);
    const picks = this.picks.value;
    const [wanted] = this.step;
    const marks = picks.map(({ point }) => point);
    if (wanted === 'element') return { element: next?.hit?.element, marks };
    const isNew = next && marks.every((point) => distance(point, next.point) > SHORTEST_MEASUREMENT);
    const all = isNew ? [...picks, next] : picks;
    let measured: Measured | undefined;
    if (all.length >= (this.method.read ? this.method.steps.length : 1))
      problemWith(() => (measured = this.read(all)));
    // Until it has enough points to be what it will be, it shows its length.
    const kind =
      measured &&
      [this.kind.value, 'polyline' as const].find((each) => !lackOf({ ...measured!, kind: each }));
    return {
      snap: next?.snap,
      namesSnap: wanted === 'point',
      marks,
      draft: measured && kind && { ...measured, type: 'measurement', kind, id: '', created: 0 },
      guides: next?.snap && next.snap.point !== next.point ? [[next.snap.point, next.point]] : [],
    };
  }

  hover(pointer: Pointer): void {
    if (this.hasStarted && this.joinsPoints && !this.workspace.prompt.asking.value)
      this.aim = this.pickFor(pointer)?.point ?? this.aim;
  }

  click(pointer: Pointer): void {
    const picks = this.picks.value;
    const next = this.pickFor(pointer);
    const ends = [picks.at(-1), this.kind.value === 'area' ? picks[0] : undefined].flatMap((each) =>
      each ? [each.point] : [],
    );
    const isAgain = (point: Vec3) => next && distance(point, next.point) <= 2 * SHORTEST_MEASUREMENT;
    // A pointer that is near an end but snaps to another corner means that corner.
    if (
      this.canFinish &&
      ends.some((end) => isAgain(end) || (next?.snap?.kind !== 'corner' && isPointingAt(pointer, end)))
    )
      this.finish();
    else if (next && !(this.joinsPoints && ends.some(isAgain))) this.add(next);
  }

  askForValue(typedSoFar = ''): boolean {
    const last = this.picks.value.at(-1)?.point;
    if (!last || !this.joinsPoints) return false;
    const answer = (text: string) => {
      const towards = subtract(this.aim ?? last, last);
      const axis = this.lock.value && LOCK_AXES[this.lock.value];
      const direction = axis
        ? addScaled([0, 0, 0], axis, Math.sign(dot(towards, axis)) || 1)
        : normalize(towards);
      if (length(direction) === 0) throw new InputError('Point the way first, or lock an axis');
      const metres = parseLength(text, this.workspace.settings.units.value);
      if (Math.abs(metres) < SHORTEST_MEASUREMENT) throw new InputError('Type a length above zero');
      this.add({ point: addScaled(last, direction, metres) });
    };
    this.workspace.prompt.ask({
      label: 'Length',
      keys: 'number',
      start: typedSoFar,
      example: `1.2 m, 1200 or 3' 11"`,
      answer,
    });
    return true;
  }

  finish(picks = this.picks.value): void {
    const { workspace } = this;
    const problem = problemWith(() => {
      const measured = this.read(picks);
      workspace.review.run({
        ...measured,
        type: 'measure',
        kind: this.kind.value,
        points: measured.points.map(tidy),
      });
      this.picks.value = [];
    });
    if (problem) workspace.surroundings.complain(problem);
  }

  escape(): boolean {
    if (!this.hasStarted) return false;
    this.picks.value = this.picks.value.slice(0, -1);
    return true;
  }

  private add(next: Pick): void {
    const picks = [...this.picks.value, next];
    this.aim = undefined;
    if (!this.method.fewest && picks.length === this.method.steps.length) this.finish(picks);
    else this.picks.value = picks;
  }

  private read(picks: readonly Pick[]): Measured {
    return (
      this.method.read?.(picks, this.workspace.committed.value) ?? { points: picks.map(({ point }) => point) }
    );
  }

  private pickFor({ ray, tolerance }: Pointer): (Pick & { snap: Feedback['snap'] }) | undefined {
    const arrangement = this.workspace.committed.value;
    if (this.step[0] !== 'point') {
      const hit = pick(arrangement, ray);
      return hit && { point: hit.point, hit, snap: { kind: 'face', point: hit.point } };
    }
    const found = snap(arrangement, ray, tolerance);
    const last = this.picks.value.at(-1)?.point;
    const axis = this.joinsPoints && this.lock.value && LOCK_AXES[this.lock.value];
    if (!last || !axis) return found && { point: found.point, snap: found };
    const along = found ? dot(subtract(found.point, last), axis) : nearestOnLine(ray, last, axis);
    return { point: addScaled(last, axis, along), snap: found };
  }
}
