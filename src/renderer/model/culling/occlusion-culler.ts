import { boxDiagonal, distanceToBox } from '../../../geometry/math/box';
import { AXIS_INDICES } from '../../../geometry/math/lists';
import { type Plane, signedDistance } from '../../../geometry/math/plane';
import { distance, pointAt, type Vec3 } from '../../../geometry/math/vector';
import { transformPositions } from '../../../geometry/mesh/plane-cut';
import type { Body, Fragment } from '../../../ifc/body';
import type { SceneState } from '../../../review/scene/scene-state';
import type { Cell } from '../batching/cells';
import { isGlass } from '../batching/draw-batch';
import { OcclusionBuffer } from './occlusion-buffer';

/** Occluders are taken from within this many metres of the eye. */
const OCCLUDER_RANGE = 20;
/** An occluder's diagonal is longer than this, in metres. */
const SMALLEST_OCCLUDER = 2;
/** A face is rendered again when the eye has moved this many metres. */
const RENDER_AFTER = 0.03;
/** A face is not trusted when the eye has moved more than this many metres. */
const TRUSTED_WITHIN = 0.3;
/** The occluders are chosen again when the eye has moved this many metres. */
const CHOOSE_AFTER = 2;
const MOST_TRIANGLES = 3000;
/** Choosing occluders reads about this many triangles in a frame. */
const TRIANGLES_READ_PER_FRAME = 2000;
const MOST_TRIANGLES_PER_SHAPE = 1000;
/** In square metres. */
const SMALLEST_TRIANGLE_AREA = 0.03;

/**
 * Knows which cells lie behind the walls and floors around the eye. It looks all round, so turning the head
 * costs nothing, and renders at most one of its six faces a frame.
 */
export class OcclusionCuller {
  private readonly faces = AXIS_INDICES.flatMap((axis) =>
    [-1, 1].map((sign) => ({ buffer: new OcclusionBuffer(axis, sign), hiddenCells: new Set<Cell>() })),
  );
  private occluders: readonly Float64Array[] | undefined;
  /** Where the latest choice of occluders is for, and its steps while it is under way. */
  private choice: { eye: Vec3; steps?: Generator<void, Float64Array[]> | undefined } | undefined;
  private sceneState: SceneState | undefined;
  /** These outlast edits and sections, which leave most bodies as they are. */
  private trianglesByBody = new Map<Body, Float64Array>();
  private isTrusted = false;

  update(eye: Vec3, sceneState: SceneState, cells: readonly Cell[]): void {
    this.isTrusted = false;
    if (sceneState !== this.sceneState) {
      // During a drag this is every frame, so the work waits for a frame in which nothing changed.
      this.reset(sceneState);
      return;
    }
    const driftFrom = (place: Vec3 | undefined) => (place ? distance(place, eye) : Infinity);
    if (!this.choice || driftFrom(this.choice.eye) > CHOOSE_AFTER) {
      // After a jump, the old occluders would only have the faces rendered for nothing.
      if (this.faces.every(({ buffer }) => driftFrom(buffer.eye) > TRUSTED_WITHIN))
        this.occluders = undefined;
      this.choice = { eye, steps: this.chooseOccluders(eye, sceneState, cells) };
    }
    const step = this.choice.steps?.next();
    if (step?.done) {
      this.occluders = step.value;
      this.choice.steps = undefined;
    }
    if (!this.occluders) return;
    const stalest = this.faces.reduce((a, b) => (driftFrom(b.buffer.eye) > driftFrom(a.buffer.eye) ? b : a));
    if (driftFrom(stalest.buffer.eye) > RENDER_AFTER) {
      stalest.buffer.render(eye, this.occluders);
      stalest.hiddenCells = new Set(cells.filter(({ box }) => !stalest.buffer.shows(box)));
    }
    this.isTrusted = this.faces.every(({ buffer }) => driftFrom(buffer.eye) <= TRUSTED_WITHIN);
  }

  hides(cell: Cell): boolean {
    return this.isTrusted && this.faces.every(({ hiddenCells }) => hiddenCells.has(cell));
  }

  private reset(sceneState: SceneState): void {
    this.sceneState = sceneState;
    this.occluders = undefined;
    this.choice = undefined;
    for (const { buffer } of this.faces) buffer.eye = undefined;
  }

  /** Gives the triangles of the elements that look largest from the eye. It yields when a frame has done its share. */
  private *chooseOccluders(
    eye: Vec3,
    sceneState: SceneState,
    cells: readonly Cell[],
  ): Generator<void, Float64Array[]> {
    const candidates = cells
      .flatMap(({ box, elements }) => (distanceToBox(box, eye) < OCCLUDER_RANGE ? elements : []))
      .filter((element) => boxDiagonal(element.box) > SMALLEST_OCCLUDER && sceneState.isVisible(element))
      .map((element) => ({
        element,
        apparentSize: boxDiagonal(element.box) / (1 + distanceToBox(sceneState.looseBoxOf(element), eye)),
      }))
      .sort((a, b) => b.apparentSize - a.apparentSize);
    yield;
    const chosen = new Map<Body, Float64Array>();
    const occluders: Float64Array[] = [];
    let trianglesLeft = MOST_TRIANGLES;
    let trianglesRead = 0;
    for (const { element } of candidates) {
      const body = sceneState.bodyOf(element);
      if (trianglesLeft <= 0) break;
      if (!body || chosen.has(body)) continue;
      const known = this.trianglesByBody.get(body);
      if (!known) trianglesRead += triangleCountOf(body);
      if (trianglesRead > TRIANGLES_READ_PER_FRAME) {
        trianglesRead = 0;
        yield;
      }
      const triangles = known ?? opaqueTriangles(body);
      const uncut = uncutTriangles(triangles, sceneState.sections);
      chosen.set(body, triangles);
      occluders.push(uncut);
      trianglesLeft -= uncut.length / 9;
    }
    this.trianglesByBody = chosen;
    return occluders;
  }
}

const canOcclude = (fragment: Fragment) =>
  !isGlass(fragment) && fragment.shape.triangles().length <= 3 * MOST_TRIANGLES_PER_SHAPE;

const triangleCountOf = ({ fragments }: Body) =>
  fragments.filter(canOcclude).reduce((sum, { shape }) => sum + shape.triangles().length / 3, 0);

/** Leaving a triangle out only ever hides less, so small ones are left out. */
function opaqueTriangles({ fragments }: Body): Float64Array {
  const coordinates: number[] = [];
  for (const { shape, axes } of fragments.filter(canOcclude)) {
    const points = transformPositions(shape.positions, axes);
    const indices = shape.triangles();
    for (let i = 0; i < indices.length; i += 3) {
      if (areaOf(points, 3 * indices[i]!, 3 * indices[i + 1]!, 3 * indices[i + 2]!) < SMALLEST_TRIANGLE_AREA)
        continue;
      for (let corner = i; corner < i + 3; corner++) {
        const at = 3 * indices[corner]!;
        coordinates.push(points[at]!, points[at + 1]!, points[at + 2]!);
      }
    }
  }
  return new Float64Array(coordinates);
}

/** `a`, `b` and `c` are the offsets of a triangle's corners in `points`. */
function areaOf(points: Float64Array, a: number, b: number, c: number): number {
  const ux = points[b]! - points[a]!;
  const uy = points[b + 1]! - points[a + 1]!;
  const uz = points[b + 2]! - points[a + 2]!;
  const vx = points[c]! - points[a]!;
  const vy = points[c + 1]! - points[a + 1]!;
  const vz = points[c + 2]! - points[a + 2]!;
  return Math.sqrt((uy * vz - uz * vy) ** 2 + (uz * vx - ux * vz) ** 2 + (ux * vy - uy * vx) ** 2) / 2;
}

/** Leaves out the triangles that a section touches or cuts away. */
function uncutTriangles(triangles: Float64Array, sections: readonly Plane[]): Float64Array {
  if (sections.length === 0) return triangles;
  const isUncut = (corner: number) =>
    sections.every((plane) => signedDistance(plane, pointAt(triangles, corner)) < 0);
  const kept = new Float64Array(triangles.length);
  let length = 0;
  for (let corner = 0; 3 * corner < triangles.length; corner += 3) {
    if (!isUncut(corner) || !isUncut(corner + 1) || !isUncut(corner + 2)) continue;
    kept.set(triangles.subarray(3 * corner, 3 * corner + 9), length);
    length += 9;
  }
  return kept.subarray(0, length);
}
