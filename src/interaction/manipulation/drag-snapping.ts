import { signal } from '@preact/signals-core';
import { addScaled, dot, negate, scale, subtract, tidy, type Vec3, ZERO } from '../../geometry/math/vector';
import type { Snap } from '../../geometry/mesh/snapping';
import type { Element } from '../../model/element';
import type { SceneState } from '../../review/scene/scene-state';
import type { Pointer } from '../pointer';
import { raycast, snap } from '../raycast';
import type { Handle } from './handle';
import type { Motion } from './motion';

/** How this person's drags snap. A change takes hold at once, also in mid-drag. */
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
    return Number((this.usesSteps.value ? Math.round(value / step) * step : value).toFixed(9)) + 0;
  }
}

/** A face turned further than this from a handle's axis cannot stop it. */
const FACING_ENOUGH = 0.3;

const axesOf = ({ grid, axes }: Handle) => (grid ? [grid.x, grid.y, grid.z] : axes);

export function inSteps(
  handle: Handle,
  { offset, rotation, scale: factors }: Motion,
  settings: SnapSettings,
): Motion {
  const step = Math.min(settings.length.value, handle.step ?? Infinity);
  const stretch = (factor: number) =>
    factor === 1 ? 1 : 1 + settings.stepped(factor - 1, settings.factor.value) || factor;
  return {
    offset: tidy(
      axesOf(handle).reduce(
        (sum, axis) => addScaled(sum, axis, settings.stepped(dot(offset, axis), step)),
        ZERO,
      ),
    ),
    rotation: { ...rotation, degrees: settings.stepped(rotation.degrees, settings.degrees.value) },
    scale: tidy([stretch(factors[0]), stretch(factors[1]), stretch(factors[2])]),
  };
}

/** The offset that brings a sliding handle to what the pointer is on, if that is something that it can reach. */
export function onElement(
  handle: Handle,
  pointer: Pointer,
  sceneState: SceneState,
  moving: ReadonlySet<Element>,
  target: SnapSettings['target']['value'],
): { offset: Vec3; snap: Snap } | undefined {
  const { origin, axes, channel, reach = () => 0 } = handle;
  const { ray, tolerance } = pointer;
  if (handle.isPoint) {
    const spot = handle.snapsTo ? handle.snapsTo(pointer) : snap(sceneState, ray, tolerance);
    return spot && { offset: subtract(spot.point, origin), snap: spot };
  }
  if (target === 'nothing' || channel === 'rotate' || channel === 'scale' || channel === 'grab')
    return undefined;
  const options = { ignores: (element: Element) => moving.has(element) };
  const found = target === 'elements' ? snap(sceneState, ray, tolerance, options) : undefined;
  if (found && found.kind !== 'face') {
    const travel = subtract(found.point, origin);
    const along = axesOf(handle).reduce((sum, axis) => addScaled(sum, axis, dot(travel, axis)), ZERO);
    if (axes.length === 2) return { offset: tidy(along), snap: found };
    const forwards = dot(travel, axes[0]) < 0 ? negate(axes[0]) : axes[0];
    return { offset: tidy(addScaled(along, forwards, -reach(forwards))), snap: found };
  }

  const hit = target === 'elements' || handle.look === 'disc' ? raycast(sceneState, ray, options) : undefined;
  if (!hit) return undefined;
  const { point, normal } = hit;
  const resting = subtract(addScaled(point, normal, reach(negate(normal))), origin);
  const onFace: Snap = { kind: 'face', point };
  if (handle.look === 'disc') return { offset: tidy(resting), snap: onFace };
  // The handle slides to the face's plane, as near to the pointed-at spot as its axes allow.
  const within = (vector: Vec3) => axes.reduce((sum, axis) => addScaled(sum, axis, dot(vector, axis)), ZERO);
  const towards = within(normal);
  const near = within(resting);
  if (dot(towards, normal) < FACING_ENOUGH ** 2) return undefined;
  const rest = dot(subtract(resting, near), normal) / dot(towards, normal);
  return { offset: tidy(addScaled(near, scale(towards, rest), 1)), snap: onFace };
}
