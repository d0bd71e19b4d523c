import { pointOutOf, vectorOutOf } from '../../../geometry/math/axes';
import { EMPTY_BOX } from '../../../geometry/math/box';
import { frameOf } from '../../../geometry/math/plane';
import { rotation, scaling } from '../../../geometry/math/transform';
import { add, addScaled, dot, length, scale, tidy, type Vec3, ZERO } from '../../../geometry/math/vector';
import type { GizmoTarget } from '../../../interaction/manipulation/gizmo-handles';
import type { Handle } from '../../../interaction/manipulation/handle';
import type { Motion } from '../../../interaction/manipulation/motion';
import { towardsEye, type Viewpoint } from '../../../interaction/navigation/viewpoint';
import { axesOfBox, type Section, type SectionBox } from '../../../review/scene/clipping';

const SLIDE_STEP = 0.01;
const END_ON = Math.cos((12 * Math.PI) / 180);

const turned = (direction: Vec3, { rotation: { axis, degrees } }: Motion) =>
  tidy(vectorOutOf(rotation(ZERO, axis, degrees), direction));

export const slideHandle = ({ id, origin, normal }: Section): Handle => ({
  id: `arrow-${id}`,
  channel: 'parameter',
  look: 'arrow',
  origin,
  axes: [normal],
  tint: 'accent',
  step: SLIDE_STEP,
  commandFor: ({ offset }) => ({ type: 'section', id, origin: add(origin, offset), normal }),
});

export function planeTarget({ id, origin, normal }: Section): GizmoTarget {
  const { right, up } = frameOf({ origin, normal });
  return {
    accepts: new Set(['translate', 'rotate']),
    axes: { origin, x: right, y: up, z: normal },
    elements: [],
    box: () => EMPTY_BOX,
    commandFor: (total) => ({
      type: 'section',
      id,
      origin: add(origin, total.offset),
      normal: turned(normal, total),
    }),
  };
}

export function boxTarget(box: SectionBox): GizmoTarget {
  const axes = axesOfBox(box);
  const { centre, size } = box;
  return {
    accepts: new Set(['translate', 'rotate', 'face']),
    axes,
    elements: [],
    box: () => ({ min: scale(size, -0.5), max: scale(size, 0.5) }),
    commandFor: (total, fixed) => ({
      type: 'section-box',
      centre: fixed
        ? pointOutOf(scaling({ ...axes, origin: fixed }, total.scale), centre)
        : add(centre, total.offset),
      size: tidy([size[0] * total.scale[0], size[1] * total.scale[1], size[2] * total.scale[2]]),
      x: turned(axes.x, total),
      z: turned(axes.z, total),
    }),
  };
}

/** From inside a box, the middle of a side is often seen end-on, where it cannot be pushed. Its handle then steps aside. */
export function sidestepped(handle: Handle, box: SectionBox, viewer: Viewpoint): Handle {
  const { x, y, z } = axesOfBox(box);
  const [outwards] = handle.axes;
  if (handle.channel !== 'face' || Math.abs(dot(outwards, towardsEye(viewer, handle.origin))) < END_ON)
    return handle;
  const sides = [x, y, z]
    .map((axis, i) => scale(axis, box.size[i]!))
    .filter((side) => Math.abs(dot(side, outwards)) < 1e-6);
  const longest = sides.sort((a, b) => length(b) - length(a))[0]!;
  return { ...handle, origin: addScaled(handle.origin, longest, 0.35) };
}
