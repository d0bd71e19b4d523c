import { signal } from '@preact/signals-core';
import {
  addScaled,
  dot,
  negate,
  roundToNanometre,
  subtract,
  type Vec3,
  ZERO,
} from '../../geometry/math/vector';
import type { Snap } from '../../geometry/mesh/snapping';
import type { Element } from '../../model/element';
import type { SceneState } from '../../review/scene/scene-state';
import type { Pointer } from '../pointer';
import { type Hit, raycast, snap } from '../raycast';
import type { Handle } from './handle';
import type { Motion } from './motion';

/** A face stops a handle only if the cosine between its normal and the handle's axes is at least this. */
const SMALLEST_FACING_COSINE = 0.3;

interface SnappedOffset {
  readonly offset: Vec3;
  readonly snap: Snap;
}

/** How this person's drags snap. A change takes effect at once, also in mid-drag. */
export class SnapSettings {
  readonly usesSteps = signal(true);
  /** In metres. */
  readonly length = signal(0.05);
  readonly degrees = signal(5);
  readonly factor = signal(0.1);
  /** `elements` takes corners, edges and faces. `surfaces` rests the target on what the centre handle points at. */
  readonly target = signal<'nothing' | 'elements' | 'surfaces'>('nothing');
  readonly isPrecise = signal(false);

  /** Rounds to a step, if steps are on. */
  stepped(value: number, step = this.length.value): number {
    const rounded = this.usesSteps.value ? Math.round(value / step) * step : value;
    // This removes floating-point noise, and adding 0 turns -0 into 0.
    return Number(rounded.toFixed(9)) + 0;
  }
}

const stepAxesOf = ({ grid, axes }: Handle): readonly Vec3[] => (grid ? [grid.x, grid.y, grid.z] : axes);

const projectOnto = (axes: readonly Vec3[], vector: Vec3): Vec3 =>
  axes.reduce((sum, axis) => addScaled(sum, axis, dot(vector, axis)), ZERO);

export function snapToSteps(handle: Handle, motion: Motion, settings: SnapSettings): Motion {
  const step = Math.min(settings.length.value, handle.step ?? Infinity);
  const offset = stepAxesOf(handle).reduce(
    (sum, axis) => addScaled(sum, axis, settings.stepped(dot(motion.offset, axis), step)),
    ZERO,
  );
  const degrees = settings.stepped(motion.rotation.degrees, settings.degrees.value);
  function steppedFactor(factor: number): number {
    if (factor === 1) return 1;
    const stepped = 1 + settings.stepped(factor - 1, settings.factor.value);
    // A factor that would round to zero stays as it is.
    return stepped || factor;
  }
  const [x, y, z] = motion.scale;
  return {
    offset: roundToNanometre(offset),
    rotation: { ...motion.rotation, degrees },
    scale: roundToNanometre([steppedFactor(x), steppedFactor(y), steppedFactor(z)]),
  };
}

/** Gives the offset that brings a sliding handle to what the pointer is on, if the handle can reach that. */
export function snapToModel(
  handle: Handle,
  pointer: Pointer,
  sceneState: SceneState,
  moving: ReadonlySet<Element>,
  target: SnapSettings['target']['value'],
): SnappedOffset | undefined {
  const { channel } = handle;
  const { ray, tolerance } = pointer;
  if (handle.isPoint) {
    const found = handle.snapsTo ? handle.snapsTo(pointer) : snap(sceneState, ray, tolerance);
    return found && { offset: subtract(found.point, handle.origin), snap: found };
  }
  if (target === 'nothing' || channel === 'rotate' || channel === 'scale' || channel === 'grab')
    return undefined;
  const options = { ignores: (element: Element) => moving.has(element) };
  if (target === 'elements') {
    const found = snap(sceneState, ray, tolerance, options);
    if (found && found.kind !== 'face') return { offset: offsetToPoint(handle, found.point), snap: found };
  }
  if (target === 'surfaces' && handle.style !== 'disc') return undefined;
  const hit = raycast(sceneState, ray, options);
  if (!hit) return undefined;
  const offset = offsetToFace(handle, hit);
  return offset && { offset, snap: { kind: 'face', point: hit.point } };
}

/** Along a single axis, the target's leading side stops at the point, and not its origin. */
function offsetToPoint(handle: Handle, point: Vec3): Vec3 {
  const { origin, axes, extentAlong = () => 0 } = handle;
  const toPoint = subtract(point, origin);
  const projected = projectOnto(stepAxesOf(handle), toPoint);
  if (axes.length === 2) return roundToNanometre(projected);
  const forwards = dot(toPoint, axes[0]) < 0 ? negate(axes[0]) : axes[0];
  return roundToNanometre(addScaled(projected, forwards, -extentAlong(forwards)));
}

/** Lays the target against a face. Returns undefined if the handle moves nearly parallel to the face. */
function offsetToFace(handle: Handle, { point, normal }: Hit): Vec3 | undefined {
  const { origin, axes, extentAlong = () => 0 } = handle;
  const resting = subtract(addScaled(point, normal, extentAlong(negate(normal))), origin);
  if (handle.style === 'disc') return roundToNanometre(resting);
  // The handle slides to the face's plane, as near to the pointed-at spot as its axes allow.
  const slideDirection = projectOnto(axes, normal);
  const facingSquared = dot(slideDirection, normal);
  if (facingSquared < SMALLEST_FACING_COSINE ** 2) return undefined;
  const nearest = projectOnto(axes, resting);
  const remaining = dot(subtract(resting, nearest), normal) / facingSquared;
  return roundToNanometre(addScaled(nearest, slideDirection, remaining));
}
