import { isSameVector, roundToNanometre, subtract, UP, type Vec3, ZERO } from '../../geometry/math/vector';

/** What a drag does to its target. Each handle changes one part, and a grab the first two. */
export interface Motion {
  readonly offset: Vec3;
  readonly rotation: { readonly axis: Vec3; readonly degrees: number };
  /** The factors along the gizmo's axes. */
  readonly scale: Vec3;
}

export const NO_MOTION: Motion = { offset: ZERO, rotation: { axis: UP, degrees: 0 }, scale: [1, 1, 1] };

export const isSameMotion = (a: Motion, b: Motion): boolean =>
  isSameVector(a.offset, b.offset) &&
  a.rotation.degrees === b.rotation.degrees &&
  isSameVector(a.scale, b.scale);

/** Gives the motion that leads from one total to the next. */
export const motionBetween = (before: Motion, after: Motion): Motion => ({
  offset: roundToNanometre(subtract(after.offset, before.offset)),
  rotation: { axis: after.rotation.axis, degrees: after.rotation.degrees - before.rotation.degrees },
  scale: [
    after.scale[0] / before.scale[0],
    after.scale[1] / before.scale[1],
    after.scale[2] / before.scale[2],
  ],
});
