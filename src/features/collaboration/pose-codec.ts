import type { Ray } from '../../geometry/math/ray';
import { addScaled, clamp, length, normalize, subtract, type Vec3 } from '../../geometry/math/vector';
import type { AvatarPose } from '../../renderer/overlay/overlay';
import { BEARINGS } from './presence';

/** The head's place is exact, and the rest is measured from it. docs/hosting.md has the layout. */
export const POSE_BYTES = 77;
/** The server puts the sender's number before each pose, and sends several in one message. */
export const RELAYED_POSE_BYTES = 4 + POSE_BYTES;
const FLAGS = 0;
const SCALE = 1;
const HEAD = 5;
const GAZE = 29;
const HANDS = 35;
const POINTER = 59;
const HAND_BYTES = 12;
const HAS_POINTER = 16;
/** Short numbers span this many of the person's own metres. */
const REACH = 4;

export function encodePose({ bearing, head, scale, hands, pointer }: AvatarPose): Uint8Array<ArrayBuffer> {
  const view = new DataView(new ArrayBuffer(POSE_BYTES));
  const setShorts = (at: number, vector: Vec3, span: number) =>
    vector.forEach((part, i) => view.setInt16(at + 2 * i, Math.round(32767 * clamp(part / span, -1, 1))));
  const shown = hands.slice(0, 2);
  view.setUint8(FLAGS, BEARINGS.indexOf(bearing) + 4 * shown.length + (pointer ? HAS_POINTER : 0));
  view.setFloat32(SCALE, scale);
  head.origin.forEach((part, i) => view.setFloat64(HEAD + 8 * i, part));
  setShorts(GAZE, head.direction, 1);
  shown.forEach(({ origin, direction }, i) => {
    setShorts(HANDS + i * HAND_BYTES, subtract(origin, head.origin), REACH * scale);
    setShorts(HANDS + i * HAND_BYTES + 6, direction, 1);
  });
  if (pointer) {
    setShorts(POINTER, subtract(pointer[0], head.origin), REACH * scale);
    subtract(pointer[1], head.origin).forEach((part, i) => view.setFloat32(POINTER + 6 + 4 * i, part));
  }
  return new Uint8Array(view.buffer);
}

/** A pose that makes no sense is left out. */
export function decodePoses(message: ArrayBuffer): { peer: number; pose: AvatarPose }[] {
  const poses = [];
  for (let at = 0; at + RELAYED_POSE_BYTES <= message.byteLength; at += RELAYED_POSE_BYTES) {
    const pose = decodePose(new DataView(message, at + 4, POSE_BYTES));
    if (pose) poses.push({ peer: new DataView(message).getUint32(at), pose });
  }
  return poses;
}

function decodePose(view: DataView): AvatarPose | undefined {
  const triple = (read: (i: number) => number): Vec3 => [read(0), read(1), read(2)];
  const shorts = (at: number) => triple((i) => view.getInt16(at + 2 * i) / 32767);
  const flags = view.getUint8(FLAGS);
  const scale = view.getFloat32(SCALE);
  const eye = triple((i) => view.getFloat64(HEAD + 8 * i));
  const gaze = shorts(GAZE);
  const bearing = BEARINGS[flags & 3];
  const aim = triple((i) => view.getFloat32(POINTER + 6 + 4 * i));
  if (
    !bearing ||
    !(scale > 0.01 && scale < 1e5 && length(eye) < 1e9 && length(gaze) > 0.5 && length(aim) < 1e6)
  )
    return undefined;
  const nearHead = (at: number) => addScaled(eye, shorts(at), REACH * scale);
  const hands = Array.from({ length: Math.min(2, (flags >> 2) & 3) }, (_, i): Ray => {
    const direction = shorts(HANDS + i * HAND_BYTES + 6);
    return {
      origin: nearHead(HANDS + i * HAND_BYTES),
      direction: normalize(length(direction) > 0.5 ? direction : gaze),
    };
  });
  const pointer = flags & HAS_POINTER ? ([nearHead(POINTER), addScaled(eye, aim, 1)] as const) : undefined;
  return { bearing, scale, head: { origin: eye, direction: normalize(gaze) }, hands, pointer };
}
