import { itemAt } from '../src/geometry/math/lists';
import { pointOnRay, type Ray } from '../src/geometry/math/ray';
import { rgba } from '../src/ifc/body';
import type { TeleportArc } from '../src/interaction/navigation/teleport-arc';
import { drawFloorTarget } from '../src/renderer/overlay/draw-tool-feedback';
import type { OverlayBuilder } from '../src/renderer/overlay/overlay-builder';
import { MODEL_COLORS } from '../src/ui/theme';

const { accent, halo, x: refused } = MODEL_COLORS;
/** The length of a target ray that hits nothing, in real metres. */
const MISSED_RAY_LENGTH = 3;

export interface RayStyle {
  readonly isActive: boolean;
  /** A ray from the eyes has no line, which would run through the face. Only its end is shown. */
  readonly hasLine: boolean;
}

/** @param hitDistance how far the ray goes before it hits something */
export function drawTargetRay(
  builder: OverlayBuilder,
  ray: Ray,
  hitDistance: number | undefined,
  { isActive, hasLine }: RayStyle,
): void {
  const end = pointOnRay(ray, hitDistance ?? MISSED_RAY_LENGTH * (builder.viewer.scale ?? 1));
  const opacity = isActive ? 0.9 : 0.4;
  if (hasLine) {
    builder.line(ray.origin, end, 3.5, rgba(halo, opacity * 0.6));
    builder.line(ray.origin, end, 2, rgba(accent, opacity));
  }
  if (hasLine && hitDistance === undefined) return;
  builder.dot(end, 3.6, rgba(halo, opacity));
  builder.dot(end, 2.4, rgba(accent, opacity));
}

export function drawTeleportArc(
  builder: OverlayBuilder,
  { points, landing }: TeleportArc,
  hasLine: boolean,
): void {
  if (hasLine) {
    builder.path(points, 6, rgba(halo, 0.6));
    builder.path(points, 3.5, rgba(landing ? accent : refused));
  }
  drawFloorTarget(builder, itemAt(points, -1), landing !== undefined);
}
