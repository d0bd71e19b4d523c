import { pointFromLocal } from '../math/axes';
import { consecutivePairs, itemAt } from '../math/lists';
import { planeFrameOf } from '../math/plane';
import { regionArea } from '../math/polygon';
import { addScaled, dot, pointAt, subtract, UP, type Vec3, X_AXIS, Y_AXIS } from '../math/vector';
import { CUT_DEPTH, cutParts } from './plane-cut';
import type { PlacedShape } from './shape';

interface VolumeEstimate {
  readonly volume: number;
  /** Whether there was a layer between each two heights of the vertices. */
  readonly isExact: boolean;
}

/** A shape with more different heights than this is divided into about this many layers. */
const MAX_LAYERS = 160;
/** In metres. */
const MIN_LAYER_THICKNESS = 5e-5;
/** These are the points of two-point Gaussian quadrature, as fractions of a layer. */
const GAUSS_POINTS = [0.5 - 0.5 / Math.sqrt(3), 0.5 + 0.5 / Math.sqrt(3)];

/**
 * Gives the volume in cubic metres, or undefined if the surface is not closed. Winding cannot be trusted, so it
 * integrates the areas of cuts. Between the heights of two vertices the area is a parabola, which two cuts integrate
 * exactly. A hole in the surface shows as an open cut from at least one of three directions.
 */
export function volumeOf(parts: readonly PlacedShape[]): number | undefined {
  const vertices = parts.flatMap(({ shape: { positions }, axes }) =>
    Array.from({ length: positions.length / 3 }, (_, vertex) =>
      pointFromLocal(axes, pointAt(positions, vertex)),
    ),
  );
  const estimates = [UP, X_AXIS, Y_AXIS].map((normal) => integrateAlong(parts, vertices, normal));
  if (estimates.some((estimate) => !estimate?.volume)) return undefined;
  const best = estimates.find((estimate) => estimate?.isExact) ?? estimates[0];
  return best?.volume;
}

/** Returns undefined if there are no vertices, or if a cut is open. */
function integrateAlong(
  parts: readonly PlacedShape[],
  vertices: readonly Vec3[],
  normal: Vec3,
): VolumeEstimate | undefined {
  const [base] = vertices;
  if (!base) return undefined;
  const heights = vertices
    .map((vertex) => dot(subtract(vertex, base), normal))
    .sort((a, b) => a - b)
    .filter((height, i, all) => i === 0 || height - itemAt(all, i - 1) > MIN_LAYER_THICKNESS);
  const stride = Math.ceil(heights.length / MAX_LAYERS);
  const boundaries = heights.filter((_, i) => i % stride === 0 || i === heights.length - 1);
  let volume = 0;
  for (const [bottom, top] of consecutivePairs(boundaries)) {
    const thickness = top - bottom;
    for (const fraction of GAUSS_POINTS) {
      const origin = addScaled(base, normal, bottom + fraction * thickness + CUT_DEPTH);
      const { regions, paths } = cutParts(parts, planeFrameOf({ origin, normal }));
      if (paths.length > 0 && thickness > 20 * MIN_LAYER_THICKNESS) return undefined;
      for (const { region } of regions) volume += (regionArea(region) * thickness) / 2;
    }
  }
  return { volume, isExact: stride === 1 };
}
