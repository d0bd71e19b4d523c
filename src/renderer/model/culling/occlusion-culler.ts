import { pointFromLocal } from '../../../geometry/math/axes';
import { boxDiagonal, distanceToBox } from '../../../geometry/math/box';
import { AXIS_INDICES } from '../../../geometry/math/lists';
import { signedDistance } from '../../../geometry/math/plane';
import { cross, distance, length, pointAt, subtract, type Vec3 } from '../../../geometry/math/vector';
import type { Element } from '../../../model/element';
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
  private occluders: { eye: Vec3; triangles: Float64Array[] } | undefined;
  private sceneState: SceneState | undefined;
  private trianglesByOccluder = new Map<Element, Float64Array>();
  private isTrusted = false;

  update(eye: Vec3, sceneState: SceneState, cells: readonly Cell[]): void {
    this.isTrusted = false;
    if (sceneState !== this.sceneState) {
      // During a drag this is every frame, so the work waits for a frame in which nothing changed.
      this.reset(sceneState);
      return;
    }
    const driftFrom = (place: Vec3 | undefined) => (place ? distance(place, eye) : Infinity);
    if (!this.occluders || driftFrom(this.occluders.eye) > CHOOSE_AFTER)
      this.occluders = { eye, triangles: this.chooseOccluders(eye, sceneState, cells) };
    const stalest = this.faces.reduce((a, b) => (driftFrom(b.buffer.eye) > driftFrom(a.buffer.eye) ? b : a));
    if (driftFrom(stalest.buffer.eye) > RENDER_AFTER) {
      stalest.buffer.render(eye, this.occluders.triangles);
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
    this.trianglesByOccluder = new Map();
    for (const { buffer } of this.faces) buffer.eye = undefined;
  }

  /** Gives the triangles of the elements that look largest from the eye. */
  private chooseOccluders(eye: Vec3, sceneState: SceneState, cells: readonly Cell[]): Float64Array[] {
    const candidates = cells
      .flatMap(({ box, elements }) => (distanceToBox(box, eye) < OCCLUDER_RANGE ? elements : []))
      .filter((element) => boxDiagonal(element.box) > SMALLEST_OCCLUDER && sceneState.isVisible(element))
      .map((element) => ({
        element,
        apparentSize: boxDiagonal(element.box) / (1 + distanceToBox(sceneState.looseBoxOf(element), eye)),
      }))
      .sort((a, b) => b.apparentSize - a.apparentSize);
    const chosen = new Map<Element, Float64Array>();
    let trianglesLeft = MOST_TRIANGLES;
    for (const { element } of candidates) {
      if (trianglesLeft <= 0) break;
      const triangles = this.trianglesByOccluder.get(element) ?? opaqueTriangles(element, sceneState);
      chosen.set(element, triangles);
      trianglesLeft -= triangles.length / 9;
    }
    this.trianglesByOccluder = chosen;
    return [...chosen.values()];
  }
}

/** Leaving a triangle out only ever hides less, so small ones, and any that a section touches, are left out. */
function opaqueTriangles(element: Element, sceneState: SceneState): Float64Array {
  const isUncut = (point: Vec3) => sceneState.sections.every((plane) => signedDistance(plane, point) < 0);
  const coordinates: number[] = [];
  for (const fragment of sceneState.fragmentsOf(element)) {
    const { positions } = fragment.shape;
    const indices = fragment.shape.triangles();
    if (isGlass(fragment) || indices.length > 3 * MOST_TRIANGLES_PER_SHAPE) continue;
    for (let i = 0; i < indices.length; i += 3) {
      const a = pointAt(positions, indices[i]!);
      const b = pointAt(positions, indices[i + 1]!);
      const c = pointAt(positions, indices[i + 2]!);
      const area = length(cross(subtract(b, a), subtract(c, a))) / 2;
      if (area < SMALLEST_TRIANGLE_AREA) continue;
      const corners = [a, b, c].map((corner) => pointFromLocal(fragment.axes, corner));
      if (!corners.every(isUncut)) continue;
      for (const corner of corners) coordinates.push(...corner);
    }
  }
  return Float64Array.from(coordinates);
}
