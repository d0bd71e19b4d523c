import { frameOf, fromPlane } from '../src/geometry/plane';
import { pointOnRay, type Ray } from '../src/geometry/ray';
import { addScaled, DOWN, UP } from '../src/geometry/vector';
import type { SnapSettings } from '../src/interaction/manipulation/drag-snapping';
import type { TeleportArc } from '../src/interaction/teleport-arc';
import { MODEL_COLORS } from '../src/panels/theme';
import { rgba } from '../src/scene/colors';
import type { Label } from '../src/scene/overlay/labels';
import type { Sketch } from '../src/scene/overlay/sketch';
import type { Controller } from './controller';

const { accent, halo, x: refused } = MODEL_COLORS;
const RAY_INTO_NOTHING = 3;

/** @param range how far the ray goes before it meets something */
export function sketchRay(sketch: Sketch, ray: Ray, range: number | undefined, isActive: boolean): void {
  const end = pointOnRay(ray, range ?? RAY_INTO_NOTHING);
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
  if (!landing) return sketch.dot(points.at(-1)!, 6, rgba(refused));
  const floor = frameOf({ origin: landing, normal: UP });
  sketch.ring(floor, 0, 0.26, rgba(accent, 0.25));
  sketch.ring(floor, 0.26, 0.31, rgba(accent));
  sketch.ring(floor, 0.31, 0.325, rgba(halo));
}

/** Darkens the whole view. */
export function sketchFade(sketch: Sketch, head: Ray, darkness: number): void {
  const frame = frameOf({ origin: pointOnRay(head, 0.15), normal: head.direction });
  sketch.fill(
    [[-2, -2] as const, [2, -2] as const, [2, 2] as const, [-2, 2] as const].map((at) =>
      fromPlane(frame, at),
    ),
    [0, 0, 0, darkness],
  );
}

/** What a newcomer has not tried yet, written on the controller that does it. */
export function tipFor(controller: Controller, tried: { panel: boolean; moving: boolean }): Label[] {
  const isLeft = controller.source.handedness === 'left';
  const text = isLeft
    ? !tried.panel && 'Press X for tools'
    : !tried.moving && 'Stick forward: teleport\nStick sideways: turn';
  return text ? onHand(controller, text) : [];
}

/** What the dragging hand's buttons do meanwhile. */
export function dragTip(controller: Controller, { usesSteps, isPrecise }: SnapSettings): Label[] {
  const onOrOff = (isOn: boolean) => (isOn ? 'on' : 'off');
  const lines = [
    `${controller.source.handedness === 'left' ? 'X' : 'A'}: type a value`,
    `Stick click: steps ${onOrOff(usesSteps.value)}`,
    `Stick back: precision ${onOrOff(isPrecise.value)}`,
  ];
  // Under the hand it stays clear of what is being dragged.
  return onHand(controller, lines.join('\n'), DOWN);
}

function onHand({ grip }: Controller, text: string, towards = UP): Label[] {
  return grip ? [{ text, style: 'note', at: addScaled(grip.point, towards, 0.06), towards, opacity: 1 }] : [];
}
