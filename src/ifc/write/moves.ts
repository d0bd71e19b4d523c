import { vectorInto, type Axes } from '../../geometry/axes';
import { add, isSame, scale, subtract, tidy, ZERO, type Vec3 } from '../../geometry/vector';
import { Alignments } from '../alignment/alignments';
import { InputError } from '../input-error';
import { productRecords } from '../outline';
import { readAxes, worldAxes } from '../placement';
import type { StepRecord } from '../step/step-file';
import { asId, asText, type Reference } from '../step/values';
import { metresPerUnit } from '../units';
import type { Patch } from './patch';

export interface ProductMove {
  readonly expressId: number;
  /** In metres, along the project's axes. */
  readonly by: Vec3;
  /** Where the product stood, in metres. Needed only for one placed on a grid. */
  readonly axes?: Axes | undefined;
}

const OBJECT_PLACEMENT = 5;
const [RELATIVE_TO, RELATIVE_PLACEMENT] = [0, 1];

/**
 * Moves exactly the listed products. A placement record is changed in place only if every product that
 * hangs from it moves too, which keeps a door placed relative to its wall. Otherwise the product gets a
 * record of its own, and whatever shared the old one stays.
 */
export function writeMoves(patch: Patch, moves: readonly ProductMove[]): void {
  if (moves.length > 0) new MoveWriter(patch, moves).write();
}

class MoveWriter {
  private readonly unit: number;
  private readonly alignments: Alignments;
  /** Placements that something unmoved hangs from. */
  private readonly pinned = new Set<number>();
  /** How far each placement that is changed in place moves, in file units. */
  private readonly shifts = new Map<number, Vec3>();

  constructor(
    private readonly patch: Patch,
    private readonly moves: readonly ProductMove[],
  ) {
    this.alignments = new Alignments(patch.step);
    this.unit = metresPerUnit(patch.step);
    const moved = new Set(moves.map((move) => move.expressId));
    for (const product of productRecords(patch.step)) {
      if (moved.has(product.id)) continue;
      let placement = this.placementOf(product);
      for (; placement && !this.pinned.has(placement.id); placement = this.parentOf(placement)) {
        this.pinned.add(placement.id);
      }
    }
  }

  write(): void {
    const { step } = this.patch;
    const jobs = this.moves.flatMap((move) => {
      const product = step.record(move.expressId);
      if (!product) return [];
      const placement = this.placementOf(product);
      const isPlain = worldAxes(step, placement?.id) !== undefined;
      return [{ move, product, placement, isPlain, by: scale(move.by, 1 / this.unit) }];
    });
    for (const { placement, isPlain, by } of jobs) {
      if (!placement || !isPlain || this.pinned.has(placement.id) || this.shifts.has(placement.id)) continue;
      this.shifts.set(placement.id, by);
    }
    for (const [id, shift] of this.shifts) {
      const placement = step.record(id)!;
      if (isSame(shift, this.shiftOf(this.parentOf(placement)))) continue;
      this.patch.setAttribute(placement, RELATIVE_PLACEMENT, this.shiftedAxes(placement, shift));
    }
    for (const { move, product, placement, isPlain, by } of jobs) {
      if (isSame(by, this.shiftOf(placement))) continue;
      const own = isPlain ? this.localCopy(placement, by) : this.absolutePlacement(product, move);
      if (own) this.patch.setAttribute(product, OBJECT_PLACEMENT, own);
    }
  }

  private placementOf(product: StepRecord): StepRecord | undefined {
    return this.patch.step.record(asId(product.values[OBJECT_PLACEMENT]));
  }

  private parentOf(placement: StepRecord | undefined): StepRecord | undefined {
    return this.patch.step.record(asId(placement?.values[RELATIVE_TO]));
  }

  /** How far a placement moves in the output, by its own change or by that of one above it. */
  private shiftOf(placement: StepRecord | undefined): Vec3 {
    if (!worldAxes(this.patch.step, placement?.id)) return ZERO;
    for (; placement; placement = this.parentOf(placement)) {
      const shift = this.shifts.get(placement.id);
      if (shift) return shift;
    }
    return ZERO;
  }

  private shiftedAxes(placement: StepRecord | undefined, by: Vec3): Reference {
    const { step, records } = this.patch;
    const parent = this.parentOf(placement);
    const old = step.record(asId(placement?.values[RELATIVE_PLACEMENT]));
    const axes = readAxes(step, old);
    const location = add(
      axes.origin,
      vectorInto(worldAxes(step, parent?.id)!, subtract(by, this.shiftOf(parent))),
    );
    if (old?.type !== 'IFCAXIS2PLACEMENT3D') return this.addAxes({ ...axes, origin: location });
    const point = records.add('IfcCartesianPoint', tidy(location));
    return records.add('IfcAxis2Placement3D', point, old.values[1] ?? null, old.values[2] ?? null);
  }

  private localCopy(placement: StepRecord | undefined, by: Vec3): Reference {
    const parent = this.parentOf(placement);
    const axes = this.shiftedAxes(placement, by);
    return this.patch.records.add('IfcLocalPlacement', parent ? { ref: parent.id } : null, axes);
  }

  /** A product moved off its grid or alignment is placed by coordinates from then on. */
  private absolutePlacement(product: StepRecord, move: ProductMove): Reference | undefined {
    const meshed = move.axes && { ...move.axes, origin: scale(move.axes.origin, 1 / this.unit) };
    const axes = this.alignments.worldAxes(this.placementOf(product)) ?? meshed;
    if (!axes) {
      if (asId(product.values[OBJECT_PLACEMENT + 1]) === undefined) return undefined;
      throw new InputError(
        `the placement of ${asText(product.values[0])} cannot be worked out, so it cannot move`,
      );
    }
    const origin = add(axes.origin, scale(move.by, 1 / this.unit));
    return this.patch.records.add('IfcLocalPlacement', null, this.addAxes({ ...axes, origin }));
  }

  private addAxes({ origin, x, z }: Axes): Reference {
    const { records } = this.patch;
    const point = records.add('IfcCartesianPoint', tidy(origin));
    return records.add(
      'IfcAxis2Placement3D',
      point,
      records.share('IfcDirection', z),
      records.share('IfcDirection', x),
    );
  }
}
