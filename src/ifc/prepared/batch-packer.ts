import { type Axes, boxFromLocal } from '../../geometry/math/axes';
import { type Box, unionOfBoxes } from '../../geometry/math/box';
import { simplifiedLevels } from '../../geometry/mesh/levels-of-detail';
import { prepareShape } from '../../geometry/mesh/prepare-shape';
import type { Shape } from '../../geometry/mesh/shape';
import type { Rgba } from '../body';
import { joinArrays } from '../bytes';
import {
  FRAGMENT_AXES,
  FRAGMENT_COLOR,
  FRAGMENT_PRODUCT,
  FRAGMENT_SHAPE,
  FRAGMENT_STRIDE,
  type RawBatch,
} from '../meshing/mesher';
import type { MeshedSlice } from '../meshing/supervisor';
import { isKindOf } from '../product-classes';
import { axesAt, bodyRow, packShapes, type PreparedBatch } from './batch';

/** These go to products that the file gives no colour, which web-ifc reports as pure white. */
const DEFAULT_COLORS: [className: string, color: Rgba][] = [
  ['IfcWindow', [0.66, 0.82, 0.89, 0.35]],
  ['IfcDoor', [0.8, 0.68, 0.52, 1]],
  ['IfcSlab', [0.83, 0.82, 0.8, 1]],
  ['IfcSite', [0.72, 0.78, 0.66, 1]],
];

/** What is needed of a shape to find the box of a fragment that places it. */
type ShapeExtent = Pick<Shape, 'positions' | 'box'>;

/** Prepares what the meshers deliver for one model, and packs it. */
export class BatchPacker {
  /** The express ids of the products that have a body so far. */
  readonly meshed = new Set<number>();
  /** Holds an entry for every shape so far, which is undefined if the shape has no triangles. */
  private readonly extents: (ShapeExtent | undefined)[] = [];
  /** The model's index for the running mesher's shape 0. */
  private shapeOffset = 0;

  /** @param products by express id. Where a product has no axes here, the mesher's are used. */
  constructor(
    private readonly products: ReadonlyMap<number, { className: string; axes: Axes | undefined }>,
  ) {}

  pack({ batch: raw, isFirstSinceStart }: MeshedSlice): PreparedBatch {
    if (isFirstSinceStart) this.shapeOffset = this.extents.length;
    const shapes = prepareShapes(raw);
    for (const shape of shapes) {
      const hasTriangles = shape.triangles().length > 0;
      this.extents.push(hasTriangles ? { positions: shape.positions, box: shape.box } : undefined);
    }

    const byProduct = this.groupFragments(raw);
    const bodies = [...byProduct].flatMap(([expressId, { rows, boxes }]) => {
      this.meshed.add(expressId);
      this.applyDefaultColor(expressId, rows);
      const axes = this.products.get(expressId)?.axes ?? raw.productAxes.get(expressId);
      return bodyRow(expressId, rows.length, unionOfBoxes(boxes), axes);
    });
    const fragments = new Float64Array(joinArrays([...byProduct.values()].flatMap(({ rows }) => rows)));
    return { ...packShapes(shapes), fragments, bodies: Float64Array.from(bodies) };
  }

  /** Renumbers the fragments' shapes in place. Leaves out empty fragments, and products that have a body already. */
  private groupFragments({ fragments }: RawBatch): Map<number, { rows: Float64Array[]; boxes: Box[] }> {
    const byProduct = new Map<number, { rows: Float64Array[]; boxes: Box[] }>();
    for (let at = 0; at < fragments.length; at += FRAGMENT_STRIDE) {
      const row = fragments.subarray(at, at + FRAGMENT_STRIDE);
      row[FRAGMENT_SHAPE]! += this.shapeOffset;
      const expressId = row[FRAGMENT_PRODUCT]!;
      const extent = this.extents[row[FRAGMENT_SHAPE]!];
      if (!extent || this.meshed.has(expressId)) continue;
      const group = byProduct.get(expressId) ?? { rows: [], boxes: [] };
      byProduct.set(expressId, group);
      group.rows.push(row);
      group.boxes.push(boxFromLocal(axesAt(row, FRAGMENT_AXES), extent.positions, extent.box));
    }
    return byProduct;
  }

  private applyDefaultColor(expressId: number, rows: Float64Array[]): void {
    const isPureWhite = rows.every((row) => row.subarray(FRAGMENT_COLOR).every((channel) => channel === 1));
    if (!isPureWhite) return;
    const className = this.products.get(expressId)?.className ?? '';
    const [, color] = DEFAULT_COLORS.find(([ancestor]) => isKindOf(className, ancestor)) ?? [];
    if (!color) return;
    for (const row of rows) row.set(color, FRAGMENT_COLOR);
  }
}

function prepareShapes({ positions, indices, shapeSizes }: RawBatch): Shape[] {
  const shapes: Shape[] = [];
  let positionStart = 0;
  let indexStart = 0;
  for (let i = 0; i < shapeSizes.length; i += 2) {
    const positionEnd = positionStart + shapeSizes[i]!;
    const indexEnd = indexStart + shapeSizes[i + 1]!;
    const ownPositions = positions.subarray(positionStart, positionEnd);
    shapes.push(prepareShape(ownPositions, indices.subarray(indexStart, indexEnd), simplifiedLevels));
    positionStart = positionEnd;
    indexStart = indexEnd;
  }
  return shapes;
}
