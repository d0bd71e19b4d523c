import { pointFromLocal } from '../../src/geometry/math/axes';
import { rotation } from '../../src/geometry/math/transform';
import { add, addScaled, lerp, normalize, subtract } from '../../src/geometry/math/vector';
import { handleShapeOf, handleUnderRay } from '../../src/interaction/manipulation/handle-shape';

const NAME = 'Test block';

/**
 * One table for every device, with and without a browser. A block of 2 by 1 by 1 m stands on the terrace.
 * Each gesture misses its step by a little, as a hand does, and must give exactly the box that is listed.
 */
export const GESTURES = {
  setUp: { type: 'propose', name: NAME, shape: { kind: 'block', corner: [11, -4, 0], size: [2, 1, 1] } },
  eye: [14.5, -6.5, 3],
  cases: [
    ['slides along an arrow', 'move', 'arrow-x', { by: [0.51, 0, 0] }, [11.5, -4, 0, 13.5, -3, 1]],
    ['lifts', 'move', 'arrow-z', { by: [0, 0, 0.29] }, [11, -4, 0.3, 13, -3, 1.3]],
    ['slides in a plane', 'move', 'plane-xy', { by: [-0.41, 0.19, 0] }, [10.6, -3.8, 0, 12.6, -2.8, 1]],
    ['turns by a ring', 'rotate', 'ring-z', { turn: 91 }, [11.5, -4.5, 0, 12.5, -2.5, 1]],
    ['tips over', 'rotate', 'ring-y', { turn: -89 }, [11.5, -4, -0.5, 12.5, -3, 1.5]],
    ['stretches along an axis', 'scale', 'knob-x', { stretch: 1.52 }, [10.5, -4, 0, 13.5, -3, 1]],
    [
      'pushes a face, and the opposite stays',
      'resize',
      'face-x+',
      { by: [-0.49, 0, 0] },
      [11, -4, 0, 12.5, -3, 1],
    ],
    ['pulls a face', 'resize', 'face-z+', { by: [0, 0, 0.41] }, [11, -4, 0, 13, -3, 1.4]],
  ].map(([name, tool, handle, gesture, box]) => ({ name, tool, handle, ...gesture, box })),
};

/** A spot on a handle at which no other is in the way. */
export function spotOn(handle, handles, viewer) {
  const shape = handleShapeOf(handle, viewer);
  const spots = {
    shaft: () => [lerp(...shape.shaft, 0.8)],
    square: () => [addScaled(shape.corner, add(...shape.axes), shape.size / 2)],
    spot: () => [shape.at],
    ring: () => shape.arcs.map(([from, to]) => (handle.style === 'border' ? lerp(from, to, 0.25) : from)),
  }[shape.kind]();
  const isClear = (spot) => {
    const ray = { origin: viewer.eye, direction: normalize(subtract(spot, viewer.eye)) };
    const others = handles.filter((other) => other !== handle);
    return !handleUnderRay(others, viewer, ray, { radius: 0, spread: 8 * viewer.pixelAngle });
  };
  return spots.find(isClear) ?? spots[0];
}

/** The points that a pointer goes through for a gesture, from where it takes hold. */
export function pathFor({ spot, origin, axes }, { by, turn, stretch }) {
  const steps = turn ? Math.ceil(Math.abs(turn) / 60) : 2;
  return Array.from({ length: steps + 1 }, (_, step) => {
    const share = step / steps;
    if (turn) return pointFromLocal(rotation(origin, axes[0], turn * share), spot);
    return stretch ? lerp(origin, spot, 1 + (stretch - 1) * share) : addScaled(spot, by, share);
  });
}
