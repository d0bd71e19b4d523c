import { pointOutOf } from '../math/axes';
import { frameOf } from '../math/plane';
import { regionArea } from '../math/polygon';
import { addScaled, dot, pointAt, subtract, UP, type Vec3, X_AXIS, Y_AXIS } from '../math/vector';
import { CUT_DEPTH, cutParts } from './plane-cut';
import type { PlacedShape } from './shape';

/** A shape with more different heights than this is cut at this many. */
const MOST_LAYERS = 160;
const THINNEST_LAYER = 5e-5;
/** The two points of Gauss's rule, as shares of a layer. */
const SAMPLES = [0.5 - 0.5 / Math.sqrt(3), 0.5 + 0.5 / Math.sqrt(3)];

/**
 * In cubic metres, or undefined if the surface is not closed. Winding cannot be trusted, so it adds up the areas
 * of cuts. Between two corners' heights the area is a parabola, which two cuts give exactly. A hole in the
 * surface shows as an open cut from at least one of three directions.
 */
export function volumeOf(parts: readonly PlacedShape[]): number | undefined {
  const corners = parts.flatMap(({ shape: { positions }, axes }) =>
    Array.from({ length: positions.length / 3 }, (_, vertex) => pointOutOf(axes, pointAt(positions, vertex))),
  );
  const results = [UP, X_AXIS, Y_AXIS].map((normal) => volumeAlong(parts, corners, normal));
  if (results.some((result) => !result?.volume)) return undefined;
  return (results.find((result) => result!.isExact) ?? results[0])!.volume;
}

function volumeAlong(parts: readonly PlacedShape[], corners: readonly Vec3[], normal: Vec3) {
  const [base] = corners;
  if (!base) return undefined;
  const heights = corners
    .map((corner) => dot(subtract(corner, base), normal))
    .sort((a, b) => a - b)
    .filter((height, i, all) => i === 0 || height - all[i - 1]! > THINNEST_LAYER);
  const stride = Math.ceil(heights.length / MOST_LAYERS);
  const stops = heights.filter((_, i) => i % stride === 0 || i === heights.length - 1);
  let volume = 0;
  for (const [i, top] of stops.slice(1).entries()) {
    const thickness = top - stops[i]!;
    for (const share of SAMPLES) {
      const origin = addScaled(base, normal, stops[i]! + share * thickness + CUT_DEPTH);
      const { regions, paths } = cutParts(parts, frameOf({ origin, normal }));
      if (paths.length > 0 && thickness > 20 * THINNEST_LAYER) return undefined;
      for (const { region } of regions) volume += (regionArea(region) * thickness) / 2;
    }
  }
  return { volume, isExact: stride === 1 };
}
