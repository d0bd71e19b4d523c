import { type Box, boxCentre, unionOf } from '../../geometry/math/box';
import type { Shape } from '../../geometry/mesh/shape';
import type { Body } from '../body';
import { FRAGMENT_NUMBERS } from '../meshing/mesher';
import type { Outline } from '../outline';
import { packShapes, type PreparedBatch, SHAPE_NUMBERS } from './batch';
import type { LoadReport } from './prepared-model';

/** A model as a server hands it out. Chunk 0 has the shapes that several others place, and the rest come in any order. */
export interface ChunkedModel {
  readonly outline: Outline;
  readonly report: LoadReport;
  /** Of chunks 1 and up. */
  readonly boxes: readonly Box[];
}

const FEWEST_VERTICES = 60_000;
const MOST_CHUNKS = 48;

/** Divides a model's bodies by where they are. A chunk numbers the common shapes first, and then its own. */
export function chunksOf(bodies: readonly Body[]): { boxes: Box[]; batches: Iterable<PreparedBatch> } {
  const seen = new Set<Shape>();
  const weighed = bodies.map((body) => ({
    body,
    weight: body.fragments.reduce(
      (sum, { shape }) => sum + 20 + (seen.has(shape) ? 0 : (seen.add(shape), shape.normals.length)),
      0,
    ),
  }));
  const weightOf = (some: typeof weighed) => some.reduce((sum, { weight }) => sum + weight, 0);
  const heaviest = Math.max(FEWEST_VERTICES, (2 * weightOf(weighed)) / MOST_CHUNKS);
  const boxOf = (some: readonly Body[]) => unionOf(some.map(({ box }) => box));
  function divide(some: typeof weighed): Body[][] {
    const own = some.map(({ body }) => body);
    if (some.length < 2 || weightOf(some) <= heaviest) return [own];
    const { min, max } = boxOf(own);
    const axis = [0, 1, 2].sort((a, b) => max[b]! - min[b]! - (max[a]! - min[a]!))[0]!;
    const sorted = some.toSorted((a, b) => boxCentre(a.body.box)[axis]! - boxCentre(b.body.box)[axis]!);
    return [sorted.slice(0, some.length >> 1), sorted.slice(some.length >> 1)].flatMap(divide);
  }
  const groups = bodies.length > 0 ? divide(weighed) : [];

  const shapesOf = (group: readonly Body[]) =>
    new Set(group.flatMap(({ fragments }) => fragments.map(({ shape }) => shape)));
  const used = new Set<Shape>();
  const common = new Set<Shape>();
  for (const group of groups)
    for (const shape of shapesOf(group)) (used.has(shape) ? common : used).add(shape);
  function* batches(): Iterable<PreparedBatch> {
    yield batchOf([], [], [...common]);
    for (const group of groups)
      yield batchOf(
        group,
        [...common],
        [...shapesOf(group)].filter((shape) => !common.has(shape)),
      );
  }
  return { boxes: groups.map(boxOf), batches: batches() };
}

/** @param earlier the shapes that its reader has already */
function batchOf(
  bodies: readonly Body[],
  earlier: readonly Shape[],
  shapes: readonly Shape[],
): PreparedBatch {
  const numbers = new Map([...earlier, ...shapes].map((shape, number) => [shape, number]));
  const flat = (axes: Body['axes']) =>
    axes ? [axes.origin, axes.x, axes.y, axes.z].flat() : Array<number>(12).fill(0);
  return {
    ...packShapes(shapes),
    fragments: Float64Array.from(
      bodies.flatMap(({ expressId, fragments }) =>
        fragments.flatMap(({ shape, axes, color }) => [
          expressId,
          numbers.get(shape)!,
          ...flat(axes),
          ...color,
        ]),
      ),
    ),
    bodies: Float64Array.from(
      bodies.flatMap(({ expressId, fragments, box, axes }) => [
        expressId,
        fragments.length,
        ...box.min,
        ...box.max,
        ...flat(axes),
      ]),
    ),
  };
}

/** Makes chunks, in the order that they come, into the batches of one model. */
export class ChunkJoiner {
  private common: number | undefined;
  private total = 0;

  next(chunk: PreparedBatch): PreparedBatch {
    const { fragments, shapes } = chunk;
    this.common ??= shapes.length / SHAPE_NUMBERS;
    for (let at = 1; at < fragments.length; at += FRAGMENT_NUMBERS)
      if (fragments[at]! >= this.common) fragments[at]! += this.total - this.common;
    this.total += shapes.length / SHAPE_NUMBERS;
    return chunk;
  }
}
