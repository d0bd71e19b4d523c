import { type Axes, pointOutOf } from '../../geometry/math/axes';
import { type Box, boxCentre } from '../../geometry/math/box';
import { addScaled, dot, negate, scale, type Vec3 } from '../../geometry/math/vector';
import type { Element } from '../../model/element';
import type { ReviewCommand } from '../../review/commands';
import { facingFrame, towardsEye, type Viewpoint } from '../navigation/viewpoint';
import type { Handle } from './handle';
import type { Motion } from './motion';
import { stretchedBy } from './trackers';

export type GizmoMode = 'translate' | 'rotate' | 'scale' | 'face';

/** Something that a gizmo can be put on. The handles of a channel that it does not accept never appear. */
export interface GizmoTarget {
  /** `stretch` is scaling along one axis. */
  readonly accepts: ReadonlySet<GizmoMode | 'stretch'>;
  /** Their origin is the pivot. */
  readonly axes: Axes;
  readonly elements: readonly Element[];
  /** What its sides are called. */
  readonly sizeNames?: readonly string[];
  /** Around it, within those axes. */
  box(): Box;
  readonly reach?: Handle['reach'];
  /** @param about the point that stays, where that is not the pivot */
  commandFor(total: Motion, about?: Vec3): ReviewCommand;
}

const NAMES = ['x', 'y', 'z'] as const;
const SIZE_NAMES = ['Length', 'Width', 'Height'];
const only = (index: number): Vec3 => [Number(index === 0), Number(index === 1), Number(index === 2)];
/** A box that is thinner than this, in metres, has no faces to push on that axis. */
const THINNEST = 0.001;

export function gizmoHandles(mode: GizmoMode, target: GizmoTarget, viewer: Viewpoint): Handle[] {
  if (!target.accepts.has(mode)) return [];
  const { axes: frame, elements, reach } = target;
  const { origin } = frame;
  const common = { channel: mode, origin, elements, commandFor: (total: Motion) => target.commandFor(total) };
  const view = facingFrame(viewer, origin);
  const inView = { axes: [view.right, view.up], tint: 'halo' } as const;
  // Level arrows point to the viewer's side, so that from eye height one never lies behind the other.
  const toEye = towardsEye(viewer, origin);
  const axes = NAMES.map((name) => {
    const axis = frame[name];
    return Math.abs(axis[2]) < 0.7 && dot(axis, toEye) < -1e-6 ? negate(axis) : axis;
  });
  const perAxis = (make: (axis: Vec3, index: number) => Pick<Handle, 'look' | 'axes'> & Partial<Handle>) =>
    NAMES.map((name, index): Handle => {
      const own = make(axes[index]!, index);
      return { ...common, id: `${own.look}-${name}`, tint: name, ...own };
    });

  switch (mode) {
    case 'translate':
      return [
        ...perAxis((axis) => ({ look: 'arrow', axes: [axis], reach })),
        ...perAxis((_, index) => {
          const [a, b] = [0, 1, 2].filter((other) => other !== index) as [0 | 1, 1 | 2];
          return { id: `plane-${NAMES[a]}${NAMES[b]}`, look: 'square', axes: [axes[a]!, axes[b]!], reach };
        }),
        { ...common, ...inView, id: 'centre', look: 'disc', grid: frame, reach },
      ];
    case 'rotate':
      return [
        { ...common, id: 'ring-view', look: 'halo', axes: [toEye], tint: 'halo' },
        ...perAxis((_, index) => ({ look: 'ring', axes: [frame[NAMES[index]!]] })),
      ];
    case 'scale':
      return [
        ...(target.accepts.has('stretch')
          ? perAxis((axis, index) => ({ look: 'knob', axes: [axis], stretches: only(index) }))
          : []),
        { ...common, ...inView, id: 'uniform', look: 'cube', stretches: [1, 1, 1] },
      ];
    case 'face':
      return faceHandles(target);
  }
}

function faceHandles(target: GizmoTarget): Handle[] {
  const { axes: frame, elements } = target;
  const box = target.box();
  const centre = pointOutOf(frame, boxCentre(box));
  return NAMES.flatMap((name, index) => {
    const metres = box.max[index]! - box.min[index]!;
    if (metres < THINNEST) return [];
    return [1, -1].map((sign): Handle => {
      const outwards = scale(frame[name], sign);
      return {
        id: `face-${name}${sign > 0 ? '+' : '-'}`,
        channel: 'face',
        look: 'pad',
        origin: addScaled(centre, outwards, metres / 2),
        axes: [outwards],
        tint: name,
        size: { name: (target.sizeNames ?? SIZE_NAMES)[index]!, metres },
        elements,
        commandFor: (total) =>
          target.commandFor(
            { ...total, scale: stretchedBy(only(index), 1 + dot(total.offset, outwards) / metres) },
            addScaled(centre, outwards, -metres / 2),
          ),
      };
    });
  });
}
