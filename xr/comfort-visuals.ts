import { fromPlane, type PlaneFrame, planeFrameOf } from '../src/geometry/math/plane';
import { pointOnRay } from '../src/geometry/math/ray';
import type { OverlayBuilder } from '../src/renderer/overlay/overlay-builder';

/** How far in front of the eyes the fade is drawn, in real metres. */
const FADE_DISTANCE = 0.15;
const FADE_CORNERS = [
  [-2, -2],
  [2, -2],
  [2, 2],
  [-2, 2],
] as const;
/** In metres. The vignette lies far enough off to look the same to both eyes. */
const VIGNETTE_DISTANCE = 2;
const VIGNETTE_OUTER_RADIUS = 12;
const VIGNETTE_RINGS = 10;

function frameBeforeEyes({ viewer: { eye, forward } }: OverlayBuilder, range: number): PlaneFrame {
  return planeFrameOf({ origin: pointOnRay({ origin: eye, direction: forward }, range), normal: forward });
}

/** Darkens the whole view. */
export function drawFade(builder: OverlayBuilder, darkness: number): void {
  const { scale = 1 } = builder.viewer;
  const frame = frameBeforeEyes(builder, FADE_DISTANCE * scale);
  const corners = FADE_CORNERS.map(([x, y]) => fromPlane(frame, [x * scale, y * scale]));
  builder.fill(corners, [0, 0, 0, darkness]);
}

/** Darkens the edge of the view, where movement is felt most. */
export function drawVignette(builder: OverlayBuilder, strength: number): void {
  const frame = frameBeforeEyes(builder, VIGNETTE_DISTANCE);
  for (let ring = 0; ring <= VIGNETTE_RINGS; ring++) {
    const opacity = strength * Math.min(1, (ring + 0.5) / VIGNETTE_RINGS) ** 1.5;
    builder.ring(frame, ringRadius(ring, strength), ringRadius(ring + 1, strength), [0, 0, 0, opacity]);
  }
}

function ringRadius(ring: number, strength: number): number {
  if (ring > VIGNETTE_RINGS) return VIGNETTE_OUTER_RADIUS;
  return 2.6 - 1.7 * strength + (0.7 * ring) / VIGNETTE_RINGS;
}
