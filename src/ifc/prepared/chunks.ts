import { type Box, boxCentre, unionOfBoxes } from '../../geometry/math/box';
import { AXIS_INDICES, type AxisIndex } from '../../geometry/math/lists';
import type { Shape } from '../../geometry/mesh/shape';
import type { Body } from '../body';
import { FRAGMENT_SHAPE, FRAGMENT_STRIDE } from '../meshing/mesher';
import type { Outline } from '../outline';
import { bodyRow, flattenAxes, packShapes, type PreparedBatch, SHAPE_STRIDE } from './batch';
import type { LoadReport } from './prepared-model';

/** A model as a server hands it out. Chunk 0 has the shapes that several chunks share, and the rest come in any order. */
export interface ChunkedModel {
  readonly outline: Outline;
  readonly report: LoadReport;
  /** The boxes of chunks 1 and up. */
  readonly boxes: readonly Box[];
}

/** A body, with the number of vertices that it adds to a chunk. */
interface WeightedBody {
  readonly body: Body;
  readonly weight: number;
}

/** A chunk of up to this weight is never split. */
const SMALL_CHUNK_WEIGHT = 60_000;
const MOST_CHUNKS = 48;
/** A fragment weighs as much as this many vertices. */
const FRAGMENT_WEIGHT = 20;

const totalWeight = (bodies: readonly WeightedBody[]) => bodies.reduce((sum, { weight }) => sum + weight, 0);
const boxAround = (bodies: readonly Body[]) => unionOfBoxes(bodies.map(({ box }) => box));
const shapesOf = (bodies: readonly Body[]) =>
  new Set(bodies.flatMap(({ fragments }) => fragments.map(({ shape }) => shape)));

/** Divides a model's bodies by where they are. A chunk numbers the shared shapes first, and then its own. */
export function splitIntoChunks(bodies: readonly Body[]): { boxes: Box[]; batches: Iterable<PreparedBatch> } {
  const weighted = weigh(bodies);
  const weightLimit = Math.max(SMALL_CHUNK_WEIGHT, (2 * totalWeight(weighted)) / MOST_CHUNKS);
  const groups = bodies.length > 0 ? splitAtMedian(weighted, weightLimit) : [];
  const shared = sharedShapes(groups);
  function* batches(): Iterable<PreparedBatch> {
    yield packChunk([], [], [...shared]);
    for (const group of groups) {
      const own = [...shapesOf(group)].filter((shape) => !shared.has(shape));
      yield packChunk(group, [...shared], own);
    }
  }
  return { boxes: groups.map(boxAround), batches: batches() };
}

/** A shape's vertices count only for the first body that places it. */
function weigh(bodies: readonly Body[]): WeightedBody[] {
  const counted = new Set<Shape>();
  return bodies.map((body) => {
    let weight = 0;
    for (const { shape } of body.fragments) {
      weight += FRAGMENT_WEIGHT;
      if (!counted.has(shape)) weight += shape.normals.length;
      counted.add(shape);
    }
    return { body, weight };
  });
}

/** Halves the bodies along their longest axis, until every group is light enough. */
function splitAtMedian(weighted: readonly WeightedBody[], weightLimit: number): Body[][] {
  const bodies = weighted.map(({ body }) => body);
  if (weighted.length < 2 || totalWeight(weighted) <= weightLimit) return [bodies];
  const { min, max } = boxAround(bodies);
  const extentAlong = (axis: AxisIndex) => max[axis] - min[axis];
  const longest = AXIS_INDICES.reduce((best, axis) => (extentAlong(axis) > extentAlong(best) ? axis : best));
  const sorted = weighted.toSorted((a, b) => boxCentre(a.body.box)[longest] - boxCentre(b.body.box)[longest]);
  const middle = Math.floor(sorted.length / 2);
  return [sorted.slice(0, middle), sorted.slice(middle)].flatMap((half) => splitAtMedian(half, weightLimit));
}

function sharedShapes(groups: readonly Body[][]): Set<Shape> {
  const seen = new Set<Shape>();
  const shared = new Set<Shape>();
  for (const group of groups) {
    for (const shape of shapesOf(group)) {
      if (seen.has(shape)) shared.add(shape);
      else seen.add(shape);
    }
  }
  return shared;
}

/** @param earlier the shapes that the chunk's reader has already */
function packChunk(bodies: readonly Body[], earlier: readonly Shape[], own: readonly Shape[]): PreparedBatch {
  const indexByShape = new Map([...earlier, ...own].map((shape, index) => [shape, index]));
  const fragmentRows = bodies.flatMap(({ expressId, fragments }) =>
    fragments.flatMap(({ shape, axes, color }) => {
      const shapeIndex = indexByShape.get(shape);
      if (shapeIndex === undefined)
        throw new Error('A fragment places a shape that its chunk does not have.');
      return [expressId, shapeIndex, ...flattenAxes(axes), ...color];
    }),
  );
  const bodyRows = bodies.flatMap(({ expressId, fragments, box, axes }) =>
    bodyRow(expressId, fragments.length, box, axes),
  );
  return {
    ...packShapes(own),
    fragments: Float64Array.from(fragmentRows),
    bodies: Float64Array.from(bodyRows),
  };
}

/** Makes chunks, in the order that they come, into the batches of one model. */
export class ChunkJoiner {
  private sharedShapeCount: number | undefined;
  private shapesSoFar = 0;

  /** Renumbers the chunk's own shapes in place, so that they follow those of the earlier chunks. */
  next(chunk: PreparedBatch): PreparedBatch {
    const { fragments, shapes } = chunk;
    const shapeCount = shapes.length / SHAPE_STRIDE;
    this.sharedShapeCount ??= shapeCount;
    const offset = this.shapesSoFar - this.sharedShapeCount;
    for (let at = FRAGMENT_SHAPE; at < fragments.length; at += FRAGMENT_STRIDE) {
      if (fragments[at]! >= this.sharedShapeCount) fragments[at]! += offset;
    }
    this.shapesSoFar += shapeCount;
    return chunk;
  }
}
