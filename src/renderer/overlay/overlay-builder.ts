import { itemAt } from '../../geometry/math/lists';
import { fromPlane, type PlaneFrame, planeFrameOf } from '../../geometry/math/plane';
import {
  addScaled,
  cross,
  dot,
  lerp,
  normalize,
  subtract,
  type Vec2,
  type Vec3,
} from '../../geometry/math/vector';
import type { Rgba } from '../../ifc/body';
import { facingFrame, pixelSizeAt, towardsEye, type Viewpoint } from '../../interaction/navigation/viewpoint';
import { packColor } from '../colors';

/** A vertex holds x, y and z in local coordinates, u and v, and a packed colour. */
export const WORDS_PER_OVERLAY_VERTEX = 6;
const CIRCLE_SEGMENTS = 20;
/** Lines and dots lie on surfaces. Drawing them this many pixels nearer keeps them from sinking in. */
const LIFT_PIXELS = 6;
const NO_UV: Vec2 = [0, 0];
const SQUARE_CORNERS: readonly Vec2[] = [
  [1, 1],
  [-1, 1],
  [-1, -1],
  [1, -1],
];

/** The corners of a rectangle's two triangles. */
const SPRITE_CORNERS: readonly Vec2[] = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 0],
  [1, 1],
  [0, 1],
];

export type ShadedVertex = readonly [position: Vec3, color: Rgba];

function circlePoints(frame: PlaneFrame, radius: number, segments: number): Vec3[] {
  return Array.from({ length: segments }, (_, i) => {
    const angle = (2 * Math.PI * i) / segments;
    return fromPlane(frame, [radius * Math.cos(angle), radius * Math.sin(angle)]);
  });
}

const shaded = ([red, green, blue, opacity]: Rgba, light: number): Rgba => [
  red * light,
  green * light,
  blue * light,
  opacity,
];

/**
 * An immediate-mode geometry builder. It makes the triangles of lines, dots and arrows for one viewer.
 * Widths are in pixels of the interface.
 */
export class OverlayBuilder {
  private floats = new Float32Array(128 * WORDS_PER_OVERLAY_VERTEX);
  private words = new Uint32Array(this.floats.buffer);
  private wordCount = 0;

  constructor(
    readonly viewer: Viewpoint,
    private readonly origin: Vec3,
  ) {}

  get vertices(): Float32Array {
    return this.floats.subarray(0, this.wordCount);
  }

  /** Fills a convex polygon. */
  fill(points: readonly Vec3[], color: Rgba, uvs?: readonly Vec2[]): void {
    const packed = packColor(color);
    for (let i = 2; i < points.length; i++) {
      this.addVertex(itemAt(points, 0), packed, uvs?.[0]);
      this.addVertex(itemAt(points, i - 1), packed, uvs?.[i - 1]);
      this.addVertex(itemAt(points, i), packed, uvs?.[i]);
    }
  }

  /** Adds a textured rectangle in the plane z = 0, from two opposite corners and their texture coordinates. */
  sprite(from: Vec2, to: Vec2, uvFrom: Vec2, uvTo: Vec2, opacity: number): void {
    const packed = packColor([1, 1, 1, opacity]);
    for (const corner of SPRITE_CORNERS) {
      const point: Vec3 = [(corner[0] ? to : from)[0], (corner[1] ? to : from)[1], 0];
      this.addVertex(point, packed, [(corner[0] ? uvTo : uvFrom)[0], (corner[1] ? uvTo : uvFrom)[1]]);
    }
  }

  /** Fills a convex polygon that has a colour at each corner. */
  fillShaded(corners: readonly ShadedVertex[]): void {
    for (let i = 2; i < corners.length; i++) {
      this.addShadedVertex(itemAt(corners, 0));
      this.addShadedVertex(itemAt(corners, i - 1));
      this.addShadedVertex(itemAt(corners, i));
    }
  }

  line(from: Vec3, to: Vec3, width: number, color: Rgba): void {
    const along = subtract(to, from);
    const across = normalize(cross(towardsEye(this.viewer, from), along));
    const nearestShare = dot(subtract(this.viewer.eye, from), along) / (dot(along, along) || 1);
    if (nearestShare > 0 && nearestShare < 1) {
      // The width changes fastest where the line passes the eye, so it gets a joint there.
      const joint = lerp(from, to, nearestShare);
      this.addLineQuad(from, joint, across, width, color);
      this.addLineQuad(joint, to, across, width, color);
    } else {
      this.addLineQuad(from, to, across, width, color);
    }
  }

  path(points: readonly Vec3[], width: number, color: Rgba, closed = false): void {
    for (let i = closed ? 0 : 1; i < points.length; i++)
      this.line(itemAt(points, i - 1), itemAt(points, i), width, color);
  }

  /** Adds a dot that faces the viewer. With four sides it is a diamond. */
  dot(at: Vec3, radius: number, color: Rgba, sides = CIRCLE_SEGMENTS): void {
    const frame = facingFrame(this.viewer, this.lifted(at));
    this.fill(circlePoints(frame, radius * pixelSizeAt(this.viewer, at), sides), color);
  }

  /** Adds a flat ring, with its radii in metres. */
  ring(frame: PlaneFrame, innerRadius: number, outerRadius: number, color: Rgba): void {
    const inner = circlePoints(frame, innerRadius, 2 * CIRCLE_SEGMENTS);
    const outer = circlePoints(frame, outerRadius, 2 * CIRCLE_SEGMENTS);
    this.fillBetween(inner, outer, color);
  }

  /** Fills the band between two closed outlines that have the same number of corners. */
  fillBetween(inner: readonly Vec3[], outer: readonly Vec3[], color: Rgba): void {
    inner.forEach((corner, i) =>
      this.fill([itemAt(inner, i - 1), itemAt(outer, i - 1), itemAt(outer, i), corner], color),
    );
  }

  /** Adds a shaded arrowhead, with its radius in metres. Only the side that faces the viewer is made. */
  cone(base: Vec3, tip: Vec3, radius: number, color: Rgba): void {
    const frame = planeFrameOf({ origin: base, normal: normalize(subtract(tip, base)) });
    const rim = circlePoints(frame, radius, CIRCLE_SEGMENTS);
    const toEye = towardsEye(this.viewer, base);
    if (dot(frame.normal, toEye) < 0) this.fill(rim, shaded(color, 0.7));
    rim.forEach((point, i) => {
      const previous = itemAt(rim, i - 1);
      const normal = normalize(cross(subtract(point, previous), subtract(tip, point)));
      const facing = dot(normal, toEye);
      if (facing > 0) this.fill([previous, point, tip], shaded(color, 0.72 + 0.33 * facing));
    });
  }

  /** Adds the three near faces of a shaded box. `halfAxes` reach from its centre to its faces, in metres. */
  box(centre: Vec3, halfAxes: readonly [Vec3, Vec3, Vec3], color: Rgba): void {
    const toEye = towardsEye(this.viewer, centre);
    halfAxes.forEach((halfAxis, i) => {
      const facing = dot(normalize(halfAxis), toEye);
      const faceCentre = addScaled(centre, halfAxis, Math.sign(facing));
      const uAxis = itemAt(halfAxes, i - 1);
      const vAxis = itemAt(halfAxes, i - 2);
      const corners = SQUARE_CORNERS.map(([u, v]) => addScaled(addScaled(faceCentre, uAxis, u), vAxis, v));
      this.fill(corners, shaded(color, 0.68 + 0.36 * Math.abs(facing)));
    });
  }

  private addLineQuad(from: Vec3, to: Vec3, across: Vec3, width: number, color: Rgba): void {
    const [startLeft, startRight] = this.sidesOfLine(from, across, width);
    const [endLeft, endRight] = this.sidesOfLine(to, across, width);
    this.fill([startLeft, endLeft, endRight, startRight], color);
  }

  private sidesOfLine(point: Vec3, across: Vec3, width: number): [Vec3, Vec3] {
    const pixel = pixelSizeAt(this.viewer, point);
    const centre = this.lifted(point, pixel);
    return [addScaled(centre, across, (-width * pixel) / 2), addScaled(centre, across, (width * pixel) / 2)];
  }

  private lifted(point: Vec3, pixel = pixelSizeAt(this.viewer, point)): Vec3 {
    return addScaled(point, towardsEye(this.viewer, point), LIFT_PIXELS * pixel);
  }

  private addShadedVertex([position, color]: ShadedVertex): void {
    this.addVertex(position, packColor(color));
  }

  private addVertex(point: Vec3, packedColor: number, uv = NO_UV): void {
    if (this.wordCount === this.floats.length) this.grow();
    const at = this.wordCount;
    this.floats[at] = point[0] - this.origin[0];
    this.floats[at + 1] = point[1] - this.origin[1];
    this.floats[at + 2] = point[2] - this.origin[2];
    this.floats[at + 3] = uv[0];
    this.floats[at + 4] = uv[1];
    this.words[at + 5] = packedColor;
    this.wordCount += WORDS_PER_OVERLAY_VERTEX;
  }

  private grow(): void {
    const words = new Uint32Array(2 * this.words.length);
    words.set(this.words);
    this.words = words;
    this.floats = new Float32Array(words.buffer);
  }
}
