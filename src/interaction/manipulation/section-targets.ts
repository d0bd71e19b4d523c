import { pointOutOf, vectorOutOf } from '../../geometry/axes';
import { EMPTY_BOX } from '../../geometry/box';
import { frameOf } from '../../geometry/plane';
import { rotation, scaling } from '../../geometry/transform';
import { add, scale, tidy, ZERO, type Vec3 } from '../../geometry/vector';
import type { Section } from '../../review/records';
import { axesOfBox, type SectionBox } from '../../review/sections';
import type { GizmoTarget } from './gizmo-handles';
import type { Handle } from './handle';
import type { Motion } from './motion';

const SLIDE_STEP = 0.01;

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
  const [axes, { centre, size }] = [axesOfBox(box), box];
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
