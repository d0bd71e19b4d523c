import { type Axes, pointFromLocal, WORLD_AXES } from '../../geometry/math/axes';
import { type Box, boxCentre } from '../../geometry/math/box';
import { AXIS_INDICES, itemAt } from '../../geometry/math/lists';
import { addScaled, dot, negate, scale, type Vec3 } from '../../geometry/math/vector';
import type { Element } from '../../model/element';
import type { ReviewCommand } from '../../review/commands';
import { facingFrame, towardsEye, type Viewpoint } from '../navigation/viewpoint';
import type { Handle } from './handle';
import type { Motion } from './motion';
import { scaleAlong } from './trackers';

export type GizmoMode = 'translate' | 'rotate' | 'scale' | 'face';

/** Something that a gizmo can be put on. The handles of a channel that it does not accept never appear. */
export interface GizmoTarget {
  /** `stretch` is scaling along one axis. */
  readonly accepts: ReadonlySet<GizmoMode | 'stretch'>;
  /** Their origin is the pivot. */
  readonly axes: Axes;
  readonly elements: readonly Element[];
  /** What the target's size along each axis is called. */
  readonly sizeNames?: readonly string[];
  /** Gives the box around the target, in the coordinates of its axes. */
  box(): Box;
  readonly extentAlong?: Handle['extentAlong'];
  /** @param about the point that stays fixed, where that is not the pivot */
  commandFor(total: Motion, about?: Vec3): ReviewCommand;
}

const AXIS_NAMES = ['x', 'y', 'z'] as const;
const SIZE_NAMES = ['Length', 'Width', 'Height'];
/** For each axis, the two axes of the plane across it. */
const PLANE_AXES = { x: ['y', 'z'], y: ['x', 'z'], z: ['x', 'y'] } as const;
/** A box that is thinner than this, in metres, has no faces to push on that axis. */
const THINNEST = 0.001;

export function gizmoHandles(mode: GizmoMode, target: GizmoTarget, viewer: Viewpoint): Handle[] {
  if (!target.accepts.has(mode)) return [];
  switch (mode) {
    case 'translate':
      return translateHandles(target, viewer);
    case 'rotate':
      return rotateHandles(target, viewer);
    case 'scale':
      return scaleHandles(target, viewer);
    case 'face':
      return faceHandles(target);
  }
}

function commonFields(channel: GizmoMode, target: GizmoTarget) {
  return {
    channel,
    origin: target.axes.origin,
    elements: target.elements,
    commandFor: (total: Motion) => target.commandFor(total),
  };
}

/** Flips the level axes to the viewer's side, so that from eye height one arrow never lies behind the other. */
function axesTowardsViewer({ origin, x, y, z }: Axes, viewer: Viewpoint): Axes {
  const toEye = towardsEye(viewer, origin);
  const flipped = (axis: Vec3) => (Math.abs(axis[2]) < 0.7 && dot(axis, toEye) < -1e-6 ? negate(axis) : axis);
  return { origin, x: flipped(x), y: flipped(y), z: flipped(z) };
}

function viewPlaneAxes(origin: Vec3, viewer: Viewpoint): Handle['axes'] {
  const { right, up } = facingFrame(viewer, origin);
  return [right, up];
}

function translateHandles(target: GizmoTarget, viewer: Viewpoint): Handle[] {
  const common = { ...commonFields('translate', target), extentAlong: target.extentAlong };
  const axes = axesTowardsViewer(target.axes, viewer);
  const arrows = AXIS_NAMES.map((name): Handle => ({
    ...common,
    id: `arrow-${name}`,
    style: 'arrow',
    colorName: name,
    axes: [axes[name]],
  }));
  const planes = AXIS_NAMES.map((name): Handle => {
    const [a, b] = PLANE_AXES[name];
    return { ...common, id: `plane-${a}${b}`, style: 'square', colorName: name, axes: [axes[a], axes[b]] };
  });
  const centre: Handle = {
    ...common,
    id: 'centre',
    style: 'disc',
    colorName: 'halo',
    axes: viewPlaneAxes(axes.origin, viewer),
    grid: target.axes,
  };
  return [...arrows, ...planes, centre];
}

function rotateHandles(target: GizmoTarget, viewer: Viewpoint): Handle[] {
  const common = commonFields('rotate', target);
  const { axes } = target;
  const toEye = towardsEye(viewer, axes.origin);
  const rings = AXIS_NAMES.map((name): Handle => ({
    ...common,
    id: `ring-${name}`,
    style: 'ring',
    colorName: name,
    axes: [axes[name]],
  }));
  return [{ ...common, id: 'ring-view', style: 'halo', colorName: 'halo', axes: [toEye] }, ...rings];
}

function scaleHandles(target: GizmoTarget, viewer: Viewpoint): Handle[] {
  const common = commonFields('scale', target);
  const axes = axesTowardsViewer(target.axes, viewer);
  const uniform: Handle = {
    ...common,
    id: 'uniform',
    style: 'cube',
    colorName: 'halo',
    axes: viewPlaneAxes(axes.origin, viewer),
    scaledAxes: [1, 1, 1],
  };
  if (!target.accepts.has('stretch')) return [uniform];
  const perAxis = AXIS_NAMES.map((name): Handle => ({
    ...common,
    id: `knob-${name}`,
    style: 'knob',
    colorName: name,
    axes: [axes[name]],
    scaledAxes: WORLD_AXES[name],
  }));
  return [...perAxis, uniform];
}

/** Dragging a face scales the target about the opposite face. */
function faceHandles(target: GizmoTarget): Handle[] {
  const { axes, elements, sizeNames = SIZE_NAMES } = target;
  const box = target.box();
  const centre = pointFromLocal(axes, boxCentre(box));
  return AXIS_INDICES.flatMap((index) => {
    const name = AXIS_NAMES[index];
    const metres = box.max[index] - box.min[index];
    if (metres < THINNEST) return [];
    return [1, -1].map((sign): Handle => {
      const outwards = scale(axes[name], sign);
      return {
        id: `face-${name}${sign > 0 ? '+' : '-'}`,
        channel: 'face',
        style: 'pad',
        origin: addScaled(centre, outwards, metres / 2),
        axes: [outwards],
        colorName: name,
        size: { name: itemAt(sizeNames, index), metres },
        elements,
        commandFor(total) {
          const factor = 1 + dot(total.offset, outwards) / metres;
          const oppositeFace = addScaled(centre, outwards, -metres / 2);
          return target.commandFor({ ...total, scale: scaleAlong(WORLD_AXES[name], factor) }, oppositeFace);
        },
      };
    });
  });
}
