import { pointFromLocal, vectorFromLocal } from '../../../geometry/math/axes';
import { EMPTY_BOX } from '../../../geometry/math/box';
import { itemAt } from '../../../geometry/math/lists';
import { planeFrameOf } from '../../../geometry/math/plane';
import { rotation, scaling } from '../../../geometry/math/transform';
import {
  add,
  addScaled,
  dot,
  length,
  roundToNanometre,
  scale,
  type Vec3,
  ZERO,
} from '../../../geometry/math/vector';
import type { GizmoTarget } from '../../../interaction/manipulation/gizmo-handles';
import type { Handle } from '../../../interaction/manipulation/handle';
import type { Motion } from '../../../interaction/manipulation/motion';
import { towardsEye, type Viewpoint } from '../../../interaction/navigation/viewpoint';
import { axesOfBox } from '../../../review/scene/clipping-planes';
import type { Section, SectionBox } from '../../../review/scene/clipping-records';

/** In metres. */
const SLIDE_STEP = 0.01;
/** A handle within 12° of the line of sight is seen end-on. */
const END_ON_COSINE = Math.cos((12 * Math.PI) / 180);
/** Such a handle is shifted by this fraction of its face's longer side. */
const SHIFT_FRACTION = 0.35;

const rotatedBy = (direction: Vec3, { rotation: { axis, degrees } }: Motion) =>
  roundToNanometre(vectorFromLocal(rotation(ZERO, axis, degrees), direction));

export const slideHandle = ({ id, origin, normal }: Section): Handle => ({
  id: `arrow-${id}`,
  channel: 'parameter',
  style: 'arrow',
  origin,
  axes: [normal],
  colorName: 'accent',
  step: SLIDE_STEP,
  commandFor: ({ offset }) => ({ type: 'section', id, origin: add(origin, offset), normal }),
});

export function planeTarget({ id, origin, normal }: Section): GizmoTarget {
  const { right, up } = planeFrameOf({ origin, normal });
  return {
    accepts: new Set(['translate', 'rotate']),
    axes: { origin, x: right, y: up, z: normal },
    elements: [],
    box: () => EMPTY_BOX,
    commandFor: (total) => ({
      type: 'section',
      id,
      origin: add(origin, total.offset),
      normal: rotatedBy(normal, total),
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
    commandFor: (total, fixedPoint) => ({
      type: 'section-box',
      centre: fixedPoint
        ? pointFromLocal(scaling({ ...axes, origin: fixedPoint }, total.scale), centre)
        : add(centre, total.offset),
      size: roundToNanometre([size[0] * total.scale[0], size[1] * total.scale[1], size[2] * total.scale[2]]),
      x: rotatedBy(axes.x, total),
      z: rotatedBy(axes.z, total),
    }),
  };
}

/** From inside a box, a face's handle is often seen end-on, where it cannot be pushed. It is then shifted along the face. */
export function shiftedIfEndOn(handle: Handle, box: SectionBox, viewer: Viewpoint): Handle {
  if (handle.channel !== 'face') return handle;
  const [normal] = handle.axes;
  if (Math.abs(dot(normal, towardsEye(viewer, handle.origin))) < END_ON_COSINE) return handle;
  const { x, y, z } = axesOfBox(box);
  const boxSides = [scale(x, box.size[0]), scale(y, box.size[1]), scale(z, box.size[2])];
  const faceSides = boxSides.filter((side) => Math.abs(dot(side, normal)) < 1e-6);
  faceSides.sort((a, b) => length(b) - length(a));
  return { ...handle, origin: addScaled(handle.origin, itemAt(faceSides, 0), SHIFT_FRACTION) };
}
