import { define, internalsOf, invalidState } from './idl.js';
import { at, compose, invert, matrixOf, projectionOf } from './pose.js';

const pointOf = ([x, y, z, w = 1]) => define({}, { x, y, z, w });

export class XRRigidTransform {
  constructor(position = {}, orientation = {}) {
    const pose = at(
      [position.x ?? 0, position.y ?? 0, position.z ?? 0],
      [orientation.x ?? 0, orientation.y ?? 0, orientation.z ?? 0, orientation.w ?? 1],
    );
    const attributes = {
      position: pointOf(pose.position),
      orientation: pointOf(pose.orientation),
      matrix: matrixOf(pose),
      get inverse() {
        return transformOf(invert(pose));
      },
    };
    define(this, attributes, { pose });
  }
}

export const transformOf = ({ position, orientation }) =>
  new XRRigidTransform(pointOf(position), pointOf(orientation));

export class XRSpace extends EventTarget {
  /** @param nativeOrigin gives the pose in the real room, or undefined while that is not tracked */
  constructor(session, nativeOrigin, attributes = {}) {
    super();
    define(this, attributes, { session, nativeOrigin });
  }
}

export class XRReferenceSpace extends XRSpace {
  getOffsetReferenceSpace(offset) {
    const { session, nativeOrigin } = internalsOf(this);
    const { pose } = internalsOf(offset);
    const space = new XRReferenceSpace(session, () => compose(nativeOrigin(), pose));
    internalsOf(session).referenceSpaces.push(space);
    return space;
  }
}

export class XRFrame {
  constructor(session, isAnimationFrame) {
    const { device } = internalsOf(session);
    const attributes = {
      session,
      get predictedDisplayTime() {
        return device.time + 30;
      },
    };
    define(this, attributes, { isActive: false, isAnimationFrame });
  }

  getPose(space, baseSpace) {
    const pose = relativePose(this, space, baseSpace);
    // Input is not processed while the session has no focus.
    if (!pose || this.session.visibilityState !== 'visible') return null;
    return define({}, { transform: transformOf(pose), emulatedPosition: false });
  }

  getJointPose(joint, baseSpace) {
    const pose = this.getPose(joint, baseSpace);
    return pose && define(pose, { radius: 0.008 });
  }

  getViewerPose(referenceSpace) {
    if (!internalsOf(this).isAnimationFrame) throw invalidState('An event’s frame has no viewer pose.');
    const { device, viewerSpace } = internalsOf(this.session);
    const head = relativePose(this, viewerSpace, referenceSpace);
    if (!head) return null;
    const { depthNear, depthFar } = this.session.renderState;
    const views = device.eyes.map(({ eye, offset, tangents }, index) => {
      const transform = transformOf(compose(head, offset));
      const attributes = { eye, transform, projectionMatrix: projectionOf(tangents, depthNear, depthFar) };
      return define({}, attributes, { frame: this, time: device.time, index });
    });
    const { emulatedPosition } = device;
    return define({}, { transform: transformOf(head), emulatedPosition, views: Object.freeze(views) });
  }
}

function relativePose(frame, space, baseSpace) {
  if (!internalsOf(frame).isActive) throw invalidState('The frame is not active.');
  const origins = [space, baseSpace].map((each) => {
    const { session, nativeOrigin } = internalsOf(each);
    if (session !== frame.session) throw invalidState('The space belongs to another session.');
    return nativeOrigin();
  });
  return origins[0] && origins[1] && compose(invert(origins[1]), origins[0]);
}

/** Runs some work while the frame is active. */
export function whileActive(frame, work) {
  internalsOf(frame).isActive = true;
  try {
    work();
  } finally {
    internalsOf(frame).isActive = false;
  }
}
