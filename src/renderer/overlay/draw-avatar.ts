import { frameOf } from '../../geometry/math/plane';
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
import { pixelAt, towardsEye } from '../../interaction/navigation/viewpoint';
import { MODEL_COLORS } from '../../ui/theme';
import type { Label } from './labels';
import type { Avatar } from './overlay';
import type { Sketch } from './sketch';

/** An ellipsoid: its middle, and half its size along three axes. */
interface Part {
  readonly centre: Vec3;
  readonly halves: readonly [Vec3, Vec3, Vec3];
  readonly color: Rgba;
  /** How much wider it is at the top than in the middle. */
  readonly taper?: number;
}

/** In pixels. One who is small or far away is still seen as a dot. */
const SMALLEST_HEAD = 4;
const LIGHT = normalize([0.3, -0.4, 0.87]);

/** A head with a visor, shoulders, hands and a pointer, at the size that the person has in the model. Gives their name. */
export function sketchPerson(sketch: Sketch, { name, color: hex, pose }: Avatar, hasHead: boolean): Label[] {
  const { head, hands, pointer, bearing, scale: size } = pose;
  const color = rgba(hex);
  const partAt = (centre: Vec3, forward: Vec3, [wide, long, high]: Vec3, paint = color): Part => {
    const { right, up } = frameOf({ origin: centre, normal: forward });
    return {
      centre,
      color: paint,
      halves: [scale(right, wide * size), scale(forward, long * size), scale(up, high * size)],
    };
  };
  const level = normalize([head.direction[0] + 1e-6, head.direction[1], 0]);
  const skull = addScaled(head.origin, head.direction, -0.07 * size);
  const parts = hands.map(({ origin, direction }) =>
    partAt(addScaled(origin, direction, -0.04 * size), direction, [0.034, 0.07, 0.042]),
  );
  if (hasHead) {
    const visor: Vec3 = bearing === 'in a headset' ? [0.092, 0.055, 0.046] : [0.074, 0.036, 0.03];
    parts.push(partAt(skull, head.direction, [0.095, 0.11, 0.122]));
    parts.push(
      partAt(addScaled(skull, head.direction, 0.088 * size), head.direction, visor, rgba(MODEL_COLORS.ink)),
    );
    // A giant's body would stand between the others and the table.
    if (bearing !== 'orbiting' && size < 2)
      parts.push({ ...partAt(addScaled(skull, UP, -0.4 * size), level, [0.165, 0.1, 0.25]), taper: 0.55 });
  }
  if (pointer) {
    const from = bearing === 'in a headset' ? pointer[0] : addScaled(pointer[0], UP, -0.25 * size);
    if (hasHead || bearing === 'in a headset') sketch.line(from, pointer[1], 1.5, rgba(hex, 0.55));
    sketch.dot(pointer[1], 6, rgba(MODEL_COLORS.halo));
    sketch.dot(pointer[1], 4.5, color);
  }
  const pixel = pixelAt(sketch.viewer, skull);
  const isTiny = 0.11 * size < SMALLEST_HEAD * pixel;
  if (isTiny && hasHead) sketch.dot(skull, SMALLEST_HEAD, color);
  const rangeOf = ({ centre }: Part) => distance(centre, sketch.viewer.eye);
  for (const part of isTiny ? [] : parts.sort((a, b) => rangeOf(b) - rangeOf(a)))
    sketchPart(sketch, part, (0.11 * size) / pixel);
  const isAhead = dot(subtract(skull, sketch.viewer.eye), sketch.viewer.forward) > 0;
  const at = addScaled(skull, UP, 0.13 * size + 6 * pixel);
  return hasHead && isAhead ? [{ text: name, style: 'value', color: hex, at, towards: UP, opacity: 1 }] : [];
}

/** Only the half that faces the viewer is made, as rings about the line of sight. @param pixels the head's radius */
function sketchPart(sketch: Sketch, { centre, halves, color, taper = 0 }: Part, pixels: number): void {
  const [steps, rings] = pixels > 40 ? [32, 5] : pixels > 12 ? [18, 3] : [8, 1];
  const duals = halves.map((half) => scale(half, 1 / dot(half, half)));
  const combine = (axes: readonly Vec3[], [x, y, z]: Vec3) =>
    add(add(scale(axes[0]!, x), scale(axes[1]!, y)), scale(axes[2]!, z));
  const toEye = towardsEye(sketch.viewer, centre);
  const pole = normalize([dot(duals[0]!, toEye), dot(duals[1]!, toEye), dot(duals[2]!, toEye)]);
  const { right } = frameOf({ origin: centre, normal: pole });
  const up = cross(pole, right);
  const ringAt = (tilt: number) =>
    Array.from({ length: steps }, (_, i): [Vec3, Rgba] => {
      const turn = (2 * Math.PI * i) / steps;
      const onSphere = combine(
        [right, up, pole],
        [Math.sin(tilt) * Math.cos(turn), Math.sin(tilt) * Math.sin(turn), Math.cos(tilt)],
      );
      const normal = normalize(combine(duals, onSphere));
      const light = 0.78 + 0.24 * dot(normal, LIGHT) + 0.22 * dot(normal, toEye);
      const lit = (channel: number) => Math.min(1, (0.14 + 0.86 * channel) * light);
      return [
        add(centre, combine(halves, [onSphere[0] * (1 + taper * onSphere[2]), onSphere[1], onSphere[2]])),
        [lit(color[0]), lit(color[1]), lit(color[2]), 1],
      ];
    });
  let inner = ringAt(0);
  for (let ring = 1; ring <= rings; ring++) {
    const outer = ringAt((ring / rings) * (Math.PI / 2));
    outer.forEach((corner, i) =>
      sketch.shade([inner[i]!, corner, outer.at(i - 1)!, ...(ring > 1 ? [inner.at(i - 1)!] : [])]),
    );
    inner = outer;
  }
}
