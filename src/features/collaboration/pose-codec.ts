import { AXIS_INDICES } from '../../geometry/math/lists';
import type { Ray } from '../../geometry/math/ray';
import { add, addScaled, clamp, length, normalize, subtract, type Vec3 } from '../../geometry/math/vector';
import type { AvatarPose } from '../../renderer/overlay/overlay';

/** The head's position is exact, and the rest is measured from it. docs/hosting.md has the layout. */
export const POSE_BYTES = 77;
/** The server puts the sender's number before each pose, and sends several in one message. */
export const PEER_NUMBER_BYTES = 4;
export const RELAYED_POSE_BYTES = PEER_NUMBER_BYTES + POSE_BYTES;

/** The byte at which each field starts. */
const OFFSET = {
  flags: 0,
  scale: 1,
  head: 5,
  gaze: 29,
  hands: 35,
  pointerStart: 59,
  pointerEnd: 65,
} as const;
const QUANTISED_VECTOR_BYTES = 6;
/** A hand is a position and then a direction. */
const HAND_BYTES = 2 * QUANTISED_VECTOR_BYTES;
const MAX_HANDS = 2;

// The flags hold an index into the movement modes in two bits, the number of hands in two more, and then one bit.
const MOVEMENT_MODES = [
  'orbiting',
  'on foot',
  'in a headset',
] as const satisfies readonly AvatarPose['bearing'][];
const TWO_BITS = 0b11;
const HAND_COUNT_SHIFT = 2;
const HAS_POINTER = 0b10000;

const INT16_MAX = 32767;
/** A quantised position may be this far from the head along each axis, in the person's real metres. */
const REACH = 4;

export interface PeerPose {
  readonly peer: number;
  readonly pose: AvatarPose;
}

export function encodePose({ bearing, head, scale, hands, pointer }: AvatarPose): Uint8Array<ArrayBuffer> {
  const view = new DataView(new ArrayBuffer(POSE_BYTES));
  const writeNearHead = (offset: number, point: Vec3) =>
    writeQuantised(view, offset, subtract(point, head.origin), REACH * scale);
  const sentHands = hands.slice(0, MAX_HANDS);
  const flags =
    MOVEMENT_MODES.indexOf(bearing) + (sentHands.length << HAND_COUNT_SHIFT) + (pointer ? HAS_POINTER : 0);
  view.setUint8(OFFSET.flags, flags);
  view.setFloat32(OFFSET.scale, scale);
  for (const axis of AXIS_INDICES) view.setFloat64(OFFSET.head + 8 * axis, head.origin[axis]);
  writeQuantised(view, OFFSET.gaze, head.direction, 1);
  for (const [index, { origin, direction }] of sentHands.entries()) {
    const offset = OFFSET.hands + index * HAND_BYTES;
    writeNearHead(offset, origin);
    writeQuantised(view, offset + QUANTISED_VECTOR_BYTES, direction, 1);
  }
  if (pointer) {
    const [start, end] = pointer;
    writeNearHead(OFFSET.pointerStart, start);
    const headToEnd = subtract(end, head.origin);
    for (const axis of AXIS_INDICES) view.setFloat32(OFFSET.pointerEnd + 4 * axis, headToEnd[axis]);
  }
  return new Uint8Array(view.buffer);
}

/** Reads a message of relayed poses. A pose that makes no sense is left out. */
export function decodePoses(message: ArrayBuffer): PeerPose[] {
  const view = new DataView(message);
  const poses: PeerPose[] = [];
  for (let offset = 0; offset + RELAYED_POSE_BYTES <= message.byteLength; offset += RELAYED_POSE_BYTES) {
    const pose = decodePose(new DataView(message, offset + PEER_NUMBER_BYTES, POSE_BYTES));
    if (pose) poses.push({ peer: view.getUint32(offset), pose });
  }
  return poses;
}

function decodePose(view: DataView): AvatarPose | undefined {
  const flags = view.getUint8(OFFSET.flags);
  const bearing = MOVEMENT_MODES[flags & TWO_BITS];
  const scale = view.getFloat32(OFFSET.scale);
  const eye = vectorFrom((axis) => view.getFloat64(OFFSET.head + 8 * axis));
  const gaze = readQuantised(view, OFFSET.gaze);
  const headToPointerEnd = vectorFrom((axis) => view.getFloat32(OFFSET.pointerEnd + 4 * axis));
  // Each of these comparisons is false for NaN.
  const isPlausible =
    scale > 0.01 && scale < 1e5 && length(eye) < 1e9 && length(gaze) > 0.5 && length(headToPointerEnd) < 1e6;
  if (!bearing || !isPlausible) return undefined;

  const readNearHead = (offset: number) => addScaled(eye, readQuantised(view, offset), REACH * scale);
  const handCount = Math.min(MAX_HANDS, (flags >> HAND_COUNT_SHIFT) & TWO_BITS);
  const hands = Array.from({ length: handCount }, (_, index): Ray => {
    const offset = OFFSET.hands + index * HAND_BYTES;
    const direction = readQuantised(view, offset + QUANTISED_VECTOR_BYTES);
    return { origin: readNearHead(offset), direction: normalize(length(direction) > 0.5 ? direction : gaze) };
  });
  const pointer: AvatarPose['pointer'] =
    flags & HAS_POINTER ? [readNearHead(OFFSET.pointerStart), add(eye, headToPointerEnd)] : undefined;
  return { bearing, scale, head: { origin: eye, direction: normalize(gaze) }, hands, pointer };
}

/** Writes each component as a 16-bit fraction of `range`. */
function writeQuantised(view: DataView, offset: number, vector: Vec3, range: number): void {
  for (const axis of AXIS_INDICES) {
    view.setInt16(offset + 2 * axis, Math.round(INT16_MAX * clamp(vector[axis] / range, -1, 1)));
  }
}

/** Gives components from -1 to 1. */
function readQuantised(view: DataView, offset: number): Vec3 {
  return vectorFrom((axis) => view.getInt16(offset + 2 * axis) / INT16_MAX);
}

function vectorFrom(componentAt: (axis: number) => number): Vec3 {
  return [componentAt(0), componentAt(1), componentAt(2)];
}
