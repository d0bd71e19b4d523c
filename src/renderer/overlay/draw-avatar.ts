import { itemAt } from '../../geometry/math/lists';
import { planeFrameOf } from '../../geometry/math/plane';
import {
  add,
  addScaled,
  cross,
  distance,
  dot,
  normalize,
  scale,
  subtract,
  UP,
  type Vec3,
} from '../../geometry/math/vector';
import { rgba, type Rgba } from '../../ifc/body';
import { pixelSizeAt, towardsEye } from '../../interaction/navigation/viewpoint';
import { MODEL_COLORS } from '../../ui/theme';
import type { Label } from './label-batch';
import type { Avatar, AvatarPose } from './overlay';
import type { OverlayBuilder, ShadedVertex } from './overlay-builder';

type Basis = readonly [Vec3, Vec3, Vec3];

interface Ellipsoid {
  readonly centre: Vec3;
  readonly semiAxes: Basis;
  readonly color: Rgba;
  /** How much wider it is at the top than in the middle. */
  readonly taper?: number;
}

/** In an avatar's own metres. */
const HEAD_RADIUS = 0.11;
/** In pixels. An avatar whose head would have a smaller radius is drawn as a dot of this size. */
const SMALLEST_HEAD = 4;
const TO_LIGHT = normalize([0.3, -0.4, 0.87]);

/** Half the width, length and height of each part of an avatar, in its own metres. */
const HALF_SIZES = {
  hand: [0.034, 0.07, 0.042],
  head: [0.095, HEAD_RADIUS, 0.122],
  headset: [0.092, 0.055, 0.046],
  visor: [0.074, 0.036, 0.03],
  torso: [0.165, 0.1, 0.25],
} as const;

/** How an ellipsoid is tessellated at each level of detail. */
const TESSELLATIONS = {
  fine: { segments: 32, rings: 5 },
  medium: { segments: 18, rings: 3 },
  coarse: { segments: 8, rings: 1 },
};

/** Draws a head with a visor, a torso, hands and a pointer, at the avatar's scale. Returns the label with its name. */
export function drawAvatar(builder: OverlayBuilder, avatar: Avatar, showsHead: boolean): Label[] {
  const { viewer } = builder;
  const { pose } = avatar;
  const color = rgba(avatar.color);
  const headCentre = addScaled(pose.head.origin, pose.head.direction, -0.07 * pose.scale);
  const pixel = pixelSizeAt(viewer, headCentre);
  const headRadius = HEAD_RADIUS * pose.scale;
  drawPointer(builder, avatar, showsHead);

  const isTiny = headRadius < SMALLEST_HEAD * pixel;
  if (!isTiny) {
    const distanceOf = ({ centre }: Ellipsoid) => distance(centre, viewer.eye);
    const farthestFirst = bodyParts(pose, headCentre, color, showsHead).sort(
      (a, b) => distanceOf(b) - distanceOf(a),
    );
    for (const part of farthestFirst) drawEllipsoid(builder, part, headRadius / pixel);
  } else if (showsHead) {
    builder.dot(headCentre, SMALLEST_HEAD, color);
  }

  const isAhead = dot(subtract(headCentre, viewer.eye), viewer.forward) > 0;
  if (!showsHead || !isAhead) return [];
  const at = addScaled(headCentre, UP, 0.13 * pose.scale + 6 * pixel);
  return [{ text: avatar.name, style: 'value', color: avatar.color, at, towards: UP, opacity: 1 }];
}

function bodyParts(pose: AvatarPose, headCentre: Vec3, color: Rgba, showsHead: boolean): Ellipsoid[] {
  const { head, hands, bearing, scale: size } = pose;
  function partAt(centre: Vec3, forward: Vec3, [wide, long, high]: Vec3, partColor = color): Ellipsoid {
    const { right, up } = planeFrameOf({ origin: centre, normal: forward });
    const semiAxes: Basis = [scale(right, wide * size), scale(forward, long * size), scale(up, high * size)];
    return { centre, semiAxes, color: partColor };
  }

  const parts = hands.map(({ origin, direction }) =>
    partAt(addScaled(origin, direction, -0.04 * size), direction, HALF_SIZES.hand),
  );
  if (!showsHead) return parts;
  parts.push(partAt(headCentre, head.direction, HALF_SIZES.head));
  const visorCentre = addScaled(headCentre, head.direction, 0.088 * size);
  const visorSize = bearing === 'in a headset' ? HALF_SIZES.headset : HALF_SIZES.visor;
  parts.push(partAt(visorCentre, head.direction, visorSize, rgba(MODEL_COLORS.text)));
  // A giant's torso would stand between the others and the table.
  if (bearing !== 'orbiting' && size < 2) {
    const heading = normalize([head.direction[0] + 1e-6, head.direction[1], 0]);
    const torso = partAt(addScaled(headCentre, UP, -0.4 * size), heading, HALF_SIZES.torso);
    parts.push({ ...torso, taper: 0.55 });
  }
  return parts;
}

function drawPointer(builder: OverlayBuilder, { pose, color }: Avatar, showsHead: boolean): void {
  if (!pose.pointer) return;
  const [source, target] = pose.pointer;
  const isFromHand = pose.bearing === 'in a headset';
  const from = isFromHand ? source : addScaled(source, UP, -0.25 * pose.scale);
  if (showsHead || isFromHand) builder.line(from, target, 1.5, rgba(color, 0.55));
  builder.dot(target, 6, rgba(MODEL_COLORS.halo));
  builder.dot(target, 4.5, rgba(color));
}

/** @param headPixels the radius of the avatar's head, in pixels */
function tessellationFor(headPixels: number): { segments: number; rings: number } {
  if (headPixels > 40) return TESSELLATIONS.fine;
  return headPixels > 12 ? TESSELLATIONS.medium : TESSELLATIONS.coarse;
}

const inBasis = (basis: Basis, [x, y, z]: Vec3): Vec3 =>
  add(add(scale(basis[0], x), scale(basis[1], y)), scale(basis[2], z));

const reciprocalOf = (axis: Vec3): Vec3 => scale(axis, 1 / dot(axis, axis));

/** Draws only the half that faces the viewer, as rings about the line of sight. */
function drawEllipsoid(
  builder: OverlayBuilder,
  { centre, semiAxes, color, taper = 0 }: Ellipsoid,
  headPixels: number,
): void {
  const { segments, rings } = tessellationFor(headPixels);
  // The reciprocal basis takes a direction to the unit sphere, and a normal back from it.
  const reciprocal: Basis = [reciprocalOf(semiAxes[0]), reciprocalOf(semiAxes[1]), reciprocalOf(semiAxes[2])];
  const toEye = towardsEye(builder.viewer, centre);
  const pole = normalize([dot(reciprocal[0], toEye), dot(reciprocal[1], toEye), dot(reciprocal[2], toEye)]);
  const { right } = planeFrameOf({ origin: centre, normal: pole });
  const sphereBasis: Basis = [right, cross(pole, right), pole];

  function vertexAt(tilt: number, azimuth: number): ShadedVertex {
    const radius = Math.sin(tilt);
    const onSphere = inBasis(sphereBasis, [
      radius * Math.cos(azimuth),
      radius * Math.sin(azimuth),
      Math.cos(tilt),
    ]);
    const [x, y, z] = onSphere;
    const position = add(centre, inBasis(semiAxes, [x * (1 + taper * z), y, z]));
    const normal = normalize(inBasis(reciprocal, onSphere));
    const light = 0.78 + 0.24 * dot(normal, TO_LIGHT) + 0.22 * dot(normal, toEye);
    return [
      position,
      [litChannel(color[0], light), litChannel(color[1], light), litChannel(color[2], light), 1],
    ];
  }
  const ringAt = (tilt: number) =>
    Array.from({ length: segments }, (_, i) => vertexAt(tilt, (2 * Math.PI * i) / segments));

  let inner = ringAt(0);
  for (let ring = 1; ring <= rings; ring++) {
    const outer = ringAt((ring / rings) * (Math.PI / 2));
    for (let i = 0; i < segments; i++) {
      const face = [itemAt(inner, i), itemAt(outer, i), itemAt(outer, i - 1)];
      // The innermost ring is a single point, so the faces around it are triangles.
      if (ring > 1) face.push(itemAt(inner, i - 1));
      builder.fillShaded(face);
    }
    inner = outer;
  }
}

const litChannel = (channel: number, light: number) => Math.min(1, (0.14 + 0.86 * channel) * light);
