import { MeshoptSimplifier } from 'meshoptimizer/simplifier';
import { subtract } from '../math/vector';
import type { LevelBuilder } from './prepare-shape';
import { LEVEL_ERRORS } from './shape';

/** Await this once before simplifying a shape. */
export const simplifierReady = MeshoptSimplifier.ready;

/** A mesh of no more triangles than this is not worth simplifying. */
const MIN_TRIANGLES = 20;
/** A shape that is smaller than this multiple of a level's error is not drawn at that level. */
const MIN_SIZE_IN_ERRORS = 1.5;
const NO_TRIANGLES = new Uint32Array(0);

/** Each level is simplified from the one before, and is that very array if little would be gained. */
export const simplifiedLevels: LevelBuilder = ({ mesh, faceAreas }, box, fullDetail, drawnVertexOf) => {
  const [longestSide = 0, middleSide = 0] = subtract(box.max, box.min).toSorted((a, b) => b - a);
  const surfaceArea = faceAreas.reduce((sum, area) => sum + area, 0);
  // A frame or a railing covers far less of the view than its box does.
  const apparentSize = Math.sqrt(Math.min(longestSide * middleSide, surfaceArea / 3));
  let welded = mesh.indices;
  let drawn = fullDetail;
  let errorSoFar = 0;
  return LEVEL_ERRORS.map((error) => {
    if (apparentSize < MIN_SIZE_IN_ERRORS * error) return NO_TRIANGLES;
    if (error === 0 || welded.length <= 3 * MIN_TRIANGLES) return drawn;
    // Beyond a fraction of its size, the simplifier would turn a thin shape into nothing at all.
    const allowedError = Math.min(error, middleSide / 3) - errorSoFar;
    if (allowedError <= 0) return drawn;
    const [simplified, addedError] = MeshoptSimplifier.simplify(welded, mesh.positions, 3, 0, allowedError, [
      'ErrorAbsolute',
      'Prune',
    ]);
    if (simplified.length > 0 && simplified.length < 0.8 * welded.length) {
      welded = simplified;
      drawn = simplified.map((vertex) => drawnVertexOf[vertex]!);
      errorSoFar += addedError;
    }
    return drawn;
  });
};
