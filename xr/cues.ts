import { frameOf, fromPlane } from '../src/geometry/math/plane';
import { pointOnRay, type Ray } from '../src/geometry/math/ray';
import type { TeleportArc } from '../src/interaction/navigation/teleport-arc';
import { rgba } from '../src/renderer/colors';
import type { Sketch } from '../src/renderer/overlay/sketch';
import { sketchFooting } from '../src/renderer/overlay/tool-sketch';
import { MODEL_COLORS } from '../src/ui/theme';

const { accent, halo, x: refused } = MODEL_COLORS;
const RAY_INTO_NOTHING = 3;
const VIGNETTE_RINGS = 10;

/** @param range how far the ray goes before it meets something */
export function sketchRay(sketch: Sketch, ray: Ray, range: number | undefined, isActive: boolean): void {
  const end = pointOnRay(ray, range ?? RAY_INTO_NOTHING * (sketch.viewer.scale ?? 1));
  const opacity = isActive ? 0.9 : 0.4;
  sketch.line(ray.origin, end, 3.5, rgba(halo, opacity * 0.6));
  sketch.line(ray.origin, end, 2, rgba(accent, opacity));
  if (range === undefined) return;
  sketch.dot(end, 3.6, rgba(halo, opacity));
  sketch.dot(end, 2.4, rgba(accent, opacity));
}

export function sketchArc(sketch: Sketch, { points, landing }: TeleportArc): void {
  sketch.path(points, 6, rgba(halo, 0.6));
  sketch.path(points, 3.5, rgba(landing ? accent : refused));
  sketchFooting(sketch, points.at(-1)!, landing !== undefined);
}

/** Darkens the whole view. */
export function sketchFade(sketch: Sketch, darkness: number): void {
  const { eye, forward, scale = 1 } = sketch.viewer;
  const frame = frameOf({
    origin: pointOnRay({ origin: eye, direction: forward }, 0.15 * scale),
    normal: forward,
  });
  const corners = [
    [-2, -2],
    [2, -2],
    [2, 2],
    [-2, 2],
  ] as const;
  sketch.fill(
    corners.map(([x, y]) => fromPlane(frame, [x * scale, y * scale])),
    [0, 0, 0, darkness],
  );
}

/** Darkens the edge of the view, where movement is felt most. It lies far enough off to be the same in both eyes. */
export function sketchVignette(sketch: Sketch, strength: number): void {
  const { eye, forward } = sketch.viewer;
  const frame = frameOf({ origin: pointOnRay({ origin: eye, direction: forward }, 2), normal: forward });
  const radiusAt = (ring: number) =>
    ring > VIGNETTE_RINGS ? 12 : 2.6 - 1.7 * strength + (0.7 * ring) / VIGNETTE_RINGS;
  const shade = (ring: number) => [0, 0, 0, strength * Math.min(1, ring / VIGNETTE_RINGS) ** 1.5] as const;
  for (let ring = 0; ring <= VIGNETTE_RINGS; ring++)
    sketch.ring(frame, radiusAt(ring), radiusAt(ring + 1), shade(ring + 0.5));
}
