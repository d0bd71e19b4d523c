import { type Axes, boxOutOf } from '../../geometry/math/axes';
import { unionOf } from '../../geometry/math/box';
import { simplifiedLevels } from '../../geometry/mesh/levels-of-detail';
import { prepareShape } from '../../geometry/mesh/prepare-shape';
import type { Shape } from '../../geometry/mesh/shape';
import type { Rgba } from '../body';
import { joinArrays } from '../bytes';
import { FRAGMENT_NUMBERS, type RawBatch } from '../meshing/mesher';
import type { Delivery } from '../meshing/supervisor';
import { isKindOf } from '../product-classes';
import { axesAt, packShapes, type PreparedBatch } from './batch';

const COLOR_AT = FRAGMENT_NUMBERS - 4;

/** For products that the file gives no colour, which web-ifc reports as pure white. */
const DEFAULT_COLORS: [className: string, color: Rgba][] = [
  ['IfcWindow', [0.66, 0.82, 0.89, 0.35]],
  ['IfcDoor', [0.8, 0.68, 0.52, 1]],
  ['IfcSlab', [0.83, 0.82, 0.8, 1]],
  ['IfcSite', [0.72, 0.78, 0.66, 1]],
];

/** Prepares what the meshers deliver for one model, and packs it. */
export class BatchPacker {
  readonly meshed = new Set<number>();
  /** What later batches need of the shapes so far. Undefined for one with no triangles. */
  private readonly known: (Pick<Shape, 'positions' | 'box'> | undefined)[] = [];
  private firstOfMesher = 0;

  /** @param products where a product's axes are not given, the mesher's word is taken */
  constructor(
    private readonly products: ReadonlyMap<number, { className: string; axes: Axes | undefined }>,
  ) {}

  pack({ batch: raw, isFresh }: Delivery): PreparedBatch {
    if (isFresh) this.firstOfMesher = this.known.length;
    const shapes = preparedShapes(raw);
    for (const shape of shapes) {
      this.known.push(
        shape.triangles().length > 0 ? { positions: shape.positions, box: shape.box } : undefined,
      );
    }

    const byProduct = new Map<number, Float64Array[]>();
    for (let at = 0; at < raw.fragments.length; at += FRAGMENT_NUMBERS) {
      const fragment = raw.fragments.subarray(at, at + FRAGMENT_NUMBERS);
      if (!this.known[(fragment[1]! += this.firstOfMesher)] || this.meshed.has(fragment[0]!)) continue;
      if (!byProduct.get(fragment[0]!)?.push(fragment)) byProduct.set(fragment[0]!, [fragment]);
    }
    const bodies = [...byProduct].flatMap(([expressId, fragments]) => {
      this.meshed.add(expressId);
      this.colorIfPlain(expressId, fragments);
      const { min, max } = unionOf(
        fragments.map((fragment) => {
          const { positions, box } = this.known[fragment[1]!]!;
          return boxOutOf(axesAt(fragment, 2), positions, box);
        }),
      );
      const axes = this.products.get(expressId)?.axes ?? raw.productAxes.get(expressId);
      const place = axes ? [axes.origin, axes.x, axes.y, axes.z].flat() : Array<number>(12).fill(0);
      return [expressId, fragments.length, ...min, ...max, ...place];
    });
    const fragments = new Float64Array(joinArrays([...byProduct.values()].flat()));
    return { ...packShapes(shapes), fragments, bodies: Float64Array.from(bodies) };
  }

  private colorIfPlain(expressId: number, fragments: Float64Array[]): void {
    if (!fragments.every((fragment) => fragment.subarray(COLOR_AT).every((channel) => channel === 1))) return;
    const color = DEFAULT_COLORS.find(([kind]) =>
      isKindOf(this.products.get(expressId)?.className ?? '', kind),
    )?.[1];
    if (color) for (const fragment of fragments) fragment.set(color, COLOR_AT);
  }
}

function preparedShapes({ positions, indices, shapeSizes }: RawBatch): Shape[] {
  const shapes: Shape[] = [];
  for (let i = 0, position = 0, index = 0; i < shapeSizes.length; i += 2) {
    shapes.push(
      prepareShape(
        positions.subarray(position, (position += shapeSizes[i]!)),
        indices.subarray(index, (index += shapeSizes[i + 1]!)),
        simplifiedLevels,
      ),
    );
  }
  return shapes;
}
