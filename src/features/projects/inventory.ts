import { pointFromLocal } from '../../geometry/math/axes';
import { type Box, isEmptyBox } from '../../geometry/math/box';
import { addScaled, scale, type Vec3, ZERO } from '../../geometry/math/vector';
import type { Shape } from '../../geometry/mesh/shape';
import { InputError } from '../../ifc/input-error';
import { displayName } from '../../model/element';
import type { Element, LoadedModel } from '../../model/model';

const INVENTORY_FORMAT = 1;
/** A tenth of a millimetre is finer than any comparison. */
const STEPS_PER_METRE = 10_000;

/** The area and centroid of a body's surface. They change when a hole is cut or moved, which its box does not show. */
interface Surface {
  readonly area: number;
  readonly centroid: Vec3;
}

/** What an element was in one version of its model. */
export interface InventoryEntry {
  readonly className: string;
  readonly name: string;
  readonly geometry?: (Surface & { readonly box: Box }) | undefined;
}

/** Every element of a version by its id, so that a later version can be compared without the earlier file. */
export type Inventory = ReadonlyMap<string, InventoryEntry>;

type Row = [
  id: string,
  className: string,
  name: string,
  geometry?: [min: Vec3, max: Vec3, centroid: Vec3, area: number],
];

const measuredShapes = new WeakMap<Shape, Surface>();

export function entryOf(element: Element): InventoryEntry {
  const { className, body, box } = element;
  const entry = { className, name: displayName(element) };
  if (!body || isEmptyBox(box)) return entry;
  let area = 0;
  // Sums are taken from a corner of the box, since coordinates on a map are large.
  let moment = ZERO;
  for (const { shape, axes } of body.fragments) {
    const surface = measuredShapes.get(shape) ?? measure(shape);
    measuredShapes.set(shape, surface);
    area += surface.area;
    moment = addScaled(moment, addScaled(pointFromLocal(axes, surface.centroid), box.min, -1), surface.area);
  }
  return { ...entry, geometry: { box, area, centroid: addScaled(box.min, moment, 1 / (area || 1)) } };
}

/**
 * Gives gzipped JSON.
 * @param pause is awaited between elements, so that a large model does not block the page
 */
export async function writeInventory(model: LoadedModel, pause?: () => Promise<void>): Promise<Uint8Array> {
  const rows: string[] = [];
  for (const element of model.elements) {
    const { className, name, geometry } = entryOf(element);
    const row: Row = [element.id, className, name];
    if (geometry) {
      const { box, centroid, area } = geometry;
      row.push([roundPoint(box.min), roundPoint(box.max), roundPoint(centroid), round(area)]);
    }
    rows.push(JSON.stringify(row));
    await pause?.();
  }
  const json = new Blob([`{"format":${INVENTORY_FORMAT},"elements":[${rows.join(',')}]}`]);
  const packed = new Response(json.stream().pipeThrough(new CompressionStream('gzip')));
  return new Uint8Array(await packed.arrayBuffer());
}

/** Throws if the bytes are damaged, which gzip's checksum shows, or from a newer version. */
export async function readInventory(bytes: Uint8Array): Promise<Inventory> {
  const unpacked = new Blob([bytes.slice()]).stream().pipeThrough(new DecompressionStream('gzip'));
  const { format, elements } = (await new Response(unpacked).json()) as { format: number; elements: Row[] };
  if (format > INVENTORY_FORMAT) throw new InputError('the inventory is from a newer version of Sitewalk');
  return new Map(
    elements.map(([id, className, name, numbers]) => {
      if (!numbers) return [id, { className, name }];
      const [min, max, centroid, area] = numbers;
      return [id, { className, name, geometry: { box: { min, max }, centroid, area } }];
    }),
  );
}

const round = (value: number) => Math.round(value * STEPS_PER_METRE) / STEPS_PER_METRE;
const roundPoint = ([x, y, z]: Vec3): Vec3 => [round(x), round(y), round(z)];

function measure(shape: Shape): Surface {
  const { positions } = shape;
  const corners = shape.triangles();
  let area = 0;
  let x = 0;
  let y = 0;
  let z = 0;
  for (let i = 0; i < corners.length; i += 3) {
    const a = corners[i]! * 3;
    const b = corners[i + 1]! * 3;
    const c = corners[i + 2]! * 3;
    const ux = positions[b]! - positions[a]!;
    const uy = positions[b + 1]! - positions[a + 1]!;
    const uz = positions[b + 2]! - positions[a + 2]!;
    const vx = positions[c]! - positions[a]!;
    const vy = positions[c + 1]! - positions[a + 1]!;
    const vz = positions[c + 2]! - positions[a + 2]!;
    const part =
      Math.sqrt((uy * vz - uz * vy) ** 2 + (uz * vx - ux * vz) ** 2 + (ux * vy - uy * vx) ** 2) / 2;
    area += part;
    x += part * (positions[a]! + (ux + vx) / 3);
    y += part * (positions[a + 1]! + (uy + vy) / 3);
    z += part * (positions[a + 2]! + (uz + vz) / 3);
  }
  return { area, centroid: scale([x, y, z], 1 / (area || 1)) };
}
