import { MeshoptSimplifier } from 'meshoptimizer/simplifier';
import { subtract } from '../math/vector';
import type { Levels } from './prepare-shape';
import { LEVEL_ERRORS } from './shape';

/** Await this once before simplifying a shape. */
export const simplifierReady = MeshoptSimplifier.ready;

/** Fewer triangles than this are not worth simplifying. */
const SIMPLE_ENOUGH = 20;
/** In multiples of a level's error. */
const SMALLEST_SHAPE = 1.5;
const NOTHING = new Uint32Array(0);

/** Each level is simplified from the one before, and is that very array if little would be gained. */
export const simplifiedLevels: Levels = ({ mesh, faceAreas }, box, full, anyCopyOf) => {
  const [longest = 0, middle = 0] = subtract(box.max, box.min).toSorted((a, b) => b - a);
  // A frame or a railing covers far less of the view than its box does.
  const cover = Math.sqrt(Math.min(longest * middle, faceAreas.reduce((sum, area) => sum + area, 0) / 3));
  let welded = mesh.indices;
  let drawn = full;
  let errorSoFar = 0;
  return LEVEL_ERRORS.map((error) => {
    if (cover < SMALLEST_SHAPE * error) return NOTHING;
    if (error === 0 || welded.length <= 3 * SIMPLE_ENOUGH) return drawn;
    // Beyond a fraction of its size, the simplifier would turn a thin shape into nothing at all.
    const allowed = Math.min(error, middle / 3) - errorSoFar;
    if (allowed <= 0) return drawn;
    const [fewer, added] = MeshoptSimplifier.simplify(welded, mesh.positions, 3, 0, allowed, [
      'ErrorAbsolute',
      'Prune',
    ]);
    if (fewer.length > 0 && fewer.length < 0.8 * welded.length) {
      welded = fewer;
      drawn = fewer.map((vertex) => anyCopyOf[vertex]!);
      errorSoFar = errorSoFar + added;
    }
    return drawn;
  });
};
