import { frameOf, fromPlane, type PlaneFrame } from '../../geometry/math/plane';
import {
  addScaled,
  clamp,
  cross,
  dot,
  lerp,
  normalize,
  subtract,
  type Vec2,
  type Vec3,
} from '../../geometry/math/vector';
import type { Rgba } from '../../ifc/body';
import { facingFrame, pixelAt, towardsEye, type Viewpoint } from '../../interaction/navigation/viewpoint';
import { packColor } from '../colors';

/** A vertex: x, y, z in local coordinates, u and v, and a packed colour. */
export const SKETCH_WORDS = 6;
const CIRCLE_STEPS = 20;
/** Marks lie on surfaces. Drawing them this many pixels nearer keeps them from sinking in. */
const LIFT = 6;

const circle = (radius: number, steps = CIRCLE_STEPS): Vec2[] =>
  Array.from({ length: steps }, (_, i) => [
    radius * Math.cos((2 * Math.PI * i) / steps),
    radius * Math.sin((2 * Math.PI * i) / steps),
  ]);

/** Builds the triangles of lines, dots and arrows for one viewer. Widths are in pixels of the interface. */
export class Sketch {
  private floats = new Float32Array(128 * SKETCH_WORDS);
  private words = new Uint32Array(this.floats.buffer);
  private used = 0;

  constructor(
    readonly viewer: Viewpoint,
    private readonly origin: Vec3,
  ) {}

  get vertices(): Float32Array {
    return this.floats.subarray(0, this.used);
  }

  /** A convex outline, filled. */
  fill(points: readonly Vec3[], color: Rgba, uvs?: readonly Vec2[]): void {
    const packed = packColor(color);
    for (let i = 2; i < points.length; i++) {
      for (const corner of [0, i - 1, i]) this.addVertex(points[corner]!, packed, uvs?.[corner]);
    }
  }

  /** A convex outline with a colour at each corner. */
  shade(corners: readonly (readonly [Vec3, Rgba])[]): void {
    for (let i = 2; i < corners.length; i++)
      for (const corner of [0, i - 1, i]) this.addVertex(corners[corner]![0], packColor(corners[corner]![1]));
  }

  line(from: Vec3, to: Vec3, width: number, color: Rgba): void {
    const { eye } = this.viewer;
    const along = subtract(to, from);
    const across = normalize(cross(towardsEye(this.viewer, from), along));
    // The width changes fastest where the line passes the eye, so it gets a joint there.
    const nearest = clamp(dot(subtract(eye, from), along) / (dot(along, along) || 1), 0, 1);
    const stops = nearest > 0 && nearest < 1 ? [from, lerp(from, to, nearest), to] : [from, to];
    const side = (point: Vec3, sign: number) =>
      addScaled(this.lifted(point), across, (sign * width * pixelAt(this.viewer, point)) / 2);
    for (let i = 1; i < stops.length; i++) {
      this.fill(
        [side(stops[i - 1]!, -1), side(stops[i]!, -1), side(stops[i]!, 1), side(stops[i - 1]!, 1)],
        color,
      );
    }
  }

  path(points: readonly Vec3[], width: number, color: Rgba, closed = false): void {
    for (let i = closed ? 0 : 1; i < points.length; i++)
      this.line(points.at(i - 1)!, points[i]!, width, color);
  }

  /** A dot that faces the viewer. With four sides it is a diamond. */
  dot(at: Vec3, radius: number, color: Rgba, sides = CIRCLE_STEPS): void {
    const frame = facingFrame(this.viewer, this.lifted(at));
    this.fill(
      circle(radius * pixelAt(this.viewer, at), sides).map((point) => fromPlane(frame, point)),
      color,
    );
  }

  /** A flat ring, with its radii in metres. */
  ring(frame: PlaneFrame, inner: number, outer: number, color: Rgba): void {
    const rim = (radius: number) => circle(radius, 2 * CIRCLE_STEPS).map((point) => fromPlane(frame, point));
    const inside = rim(inner);
    const outside = rim(outer);
    inside.forEach((point, i) =>
      this.fill([inside.at(i - 1)!, outside.at(i - 1)!, outside[i]!, point], color),
    );
  }

  /** An arrowhead, with its radius in metres. Only the side that faces the viewer is drawn, shaded. */
  cone(base: Vec3, tip: Vec3, radius: number, [red, green, blue, opacity]: Rgba): void {
    const frame = frameOf({ origin: base, normal: normalize(subtract(tip, base)) });
    const rim = circle(radius).map((point) => fromPlane(frame, point));
    const toEye = towardsEye(this.viewer, base);
    const shaded = (light: number): Rgba => [red * light, green * light, blue * light, opacity];
    if (dot(frame.normal, toEye) < 0) this.fill(rim, shaded(0.7));
    rim.forEach((point, i) => {
      const facing = dot(normalize(cross(subtract(point, rim.at(i - 1)!), subtract(tip, point))), toEye);
      if (facing > 0) this.fill([rim.at(i - 1)!, point, tip], shaded(0.72 + 0.33 * facing));
    });
  }

  /** A small shaded box, with half its size along each of three axes, in metres. */
  box(centre: Vec3, halves: readonly [Vec3, Vec3, Vec3], [red, green, blue, opacity]: Rgba): void {
    const toEye = towardsEye(this.viewer, centre);
    halves.forEach((half, i) => {
      const facing = dot(normalize(half), toEye);
      const middle = addScaled(centre, half, Math.sign(facing));
      const light = 0.68 + 0.36 * Math.abs(facing);
      this.fill(
        circle(Math.SQRT2, 8)
          .filter((_, corner) => corner % 2 === 1)
          .map(([u, v]) => addScaled(addScaled(middle, halves.at(i - 1)!, u), halves.at(i - 2)!, v)),
        [red * light, green * light, blue * light, opacity],
      );
    });
  }

  private lifted(point: Vec3): Vec3 {
    return addScaled(point, towardsEye(this.viewer, point), LIFT * pixelAt(this.viewer, point));
  }

  private addVertex(point: Vec3, color: number, uv: Vec2 = [0, 0]): void {
    if (this.used === this.floats.length) {
      const words = new Uint32Array(this.used * 2);
      words.set(this.words);
      this.words = words;
      this.floats = new Float32Array(words.buffer);
    }
    for (let axis = 0; axis < 3; axis++) this.floats[this.used++] = point[axis]! - this.origin[axis]!;
    this.floats[this.used++] = uv[0];
    this.floats[this.used++] = uv[1];
    this.words[this.used++] = color;
  }
}
