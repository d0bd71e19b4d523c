import { type Box, boxDiagonal, expandBox, moveBox } from '../../geometry/math/box';
import { itemAt } from '../../geometry/math/lists';
import { add, distance, length, subtract, type Vec3 } from '../../geometry/math/vector';
import { Bvh } from '../../geometry/mesh/bvh';
import { roleOf } from '../../ifc/product-classes';
import type { Element, LoadedModel } from '../../model/model';
import { hasBoxChanged } from '../../review/edits/reattachment';
import { entryOf, type Inventory, type InventoryEntry } from './inventory';

/** In metres. */
const TOLERANCE = 0.002;
/** Another tessellation of the same curved body changes its area by less than this fraction. */
const AREA_TOLERANCE = 0.005;
/** In square metres. It is more than rounding adds. */
const LEAST_AREA = 0.0002;

type Difference =
  | { readonly kind: 'gone' | 'reshaped' | 'renamed' }
  /** The same body is there under another GlobalId. */
  | { readonly kind: 'replaced' }
  | { readonly kind: 'moved'; readonly by: Vec3 };

export type ElementChange = Difference & {
  /** What the element was called. */
  readonly name: string;
  readonly boxBefore?: Box | undefined;
  readonly element?: Element | undefined;
};

/** Tells what has become of the elements of an earlier version in the model that is open. */
export class VersionComparison {
  private index: { readonly bvh: Bvh; readonly solids: readonly { id: string; box: Box }[] } | undefined;

  constructor(
    readonly before: Inventory,
    private readonly model: LoadedModel,
  ) {}

  /** Gives undefined for an element that is as it was, or that the earlier version did not have. */
  changeOf(id: string): ElementChange | undefined {
    const before = this.before.get(id);
    if (!before) return undefined;
    const facts = { name: before.name, boxBefore: before.geometry?.box };
    const element = this.model.find(id);
    if (element) {
      const difference = differenceBetween(before, entryOf(element));
      return difference && { ...difference, ...facts, element };
    }
    const replacement = this.findReplacement(before);
    return replacement ? { kind: 'replaced', ...facts, element: replacement } : { kind: 'gone', ...facts };
  }

  /** Gives the id of the smallest element whose box had the point in it. */
  elementAt(point: Vec3): string | undefined {
    this.index ??= indexOf(this.before);
    const { bvh, solids } = this.index;
    const spot = expandBox({ min: point, max: point }, TOLERANCE);
    const around = bvh
      .inBox(spot)
      .map((index) => itemAt(solids, index))
      .filter(({ box }) => point.every((value, axis) => isBetween(value, box, axis)));
    return around.sort((a, b) => boxDiagonal(a.box) - boxDiagonal(b.box))[0]?.id;
  }

  /** Some programs give every element a new GlobalId at each export. */
  private findReplacement(before: InventoryEntry): Element | undefined {
    if (!before.geometry) return undefined;
    return this.model.solidsInBox(expandBox(before.geometry.box, TOLERANCE)).find((element) => {
      if (this.before.has(element.id) || element.className !== before.className) return false;
      return differenceBetween(before, { ...entryOf(element), name: before.name }) === undefined;
    });
  }
}

const isBetween = (value: number, { min, max }: Box, axis: number) =>
  value >= itemAt(min, axis) - TOLERANCE && value <= itemAt(max, axis) + TOLERANCE;

function indexOf(inventory: Inventory) {
  const solids = [...inventory].flatMap(([id, { className, geometry }]) =>
    geometry && roleOf(className) === 'physical' ? { id, box: geometry.box } : [],
  );
  return { solids, bvh: new Bvh(new Float64Array(solids.flatMap(({ box }) => [...box.min, ...box.max]))) };
}

function differenceBetween(before: InventoryEntry, now: InventoryEntry): Difference | undefined {
  const was = before.geometry;
  const is = now.geometry;
  if (was && is) {
    const by = subtract(is.box.min, was.box.min);
    const isSameShape =
      !hasBoxChanged(moveBox(was.box, by), is.box) &&
      distance(add(was.centroid, by), is.centroid) <= TOLERANCE &&
      Math.abs(was.area - is.area) <= LEAST_AREA + AREA_TOLERANCE * was.area;
    if (!isSameShape) return { kind: 'reshaped' };
    if (length(by) > TOLERANCE) return { kind: 'moved', by };
  } else if (was ?? is) {
    return { kind: 'reshaped' };
  }
  return before.name === now.name && before.className === now.className ? undefined : { kind: 'renamed' };
}
