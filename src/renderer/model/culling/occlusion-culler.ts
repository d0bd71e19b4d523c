import { pointOutOf } from '../../../geometry/math/axes';
import { boxDiagonal, distanceToBox } from '../../../geometry/math/box';
import { heightAbove } from '../../../geometry/math/plane';
import { cross, distance, length, pointAt, subtract, type Vec3 } from '../../../geometry/math/vector';
import type { Element } from '../../../model/element';
import type { SceneState } from '../../../review/scene/scene-state';
import type { Cell } from '../batching/cells';
import { DepthFace } from './occlusion-buffer';
import { isGlass } from '../batching/draw-batch';

// In metres.
const OCCLUDER_RANGE = 20;
const SMALLEST_OCCLUDER = 2;
/** A face is drawn again when the eye has moved this far, and is not trusted beyond the second. */
const REDRAW_AFTER = 0.03;
const TRUSTED_WITHIN = 0.3;
const REGATHER_AFTER = 2;
const MOST_TRIANGLES = 3000;
const MOST_PER_SHAPE = 1000;
const SMALLEST_AREA = 0.03;

/**
 * Knows which cells lie behind the walls and floors around the eye. It looks all round, so turning the head
 * costs nothing, and redraws at most one of its six faces a frame.
 */
export class Occlusion {
  private readonly faces = [0, 1, 2].flatMap((axis) =>
    [-1, 1].map((sign) => ({ depth: new DepthFace(axis, sign), hidden: new Set<Cell>() })),
  );
  private occluders: { eye: Vec3; triangles: Float64Array[] } | undefined;
  private sceneState: SceneState | undefined;
  private triangles = new Map<Element, Float64Array>();
  private isTrusted = false;

  update(eye: Vec3, sceneState: SceneState, cells: readonly Cell[]): void {
    this.isTrusted = false;
    if (sceneState !== this.sceneState) {
      // During a drag this is every frame, so the work waits for a frame in which nothing changed.
      this.sceneState = sceneState;
      this.occluders = undefined;
      this.triangles = new Map<Element, Float64Array>();
      for (const { depth } of this.faces) depth.eye = undefined;
      return;
    }
    const drift = (from: Vec3 | undefined) => (from ? distance(from, eye) : Infinity);
    if (drift(this.occluders?.eye) > REGATHER_AFTER)
      this.occluders = { eye, triangles: this.gather(eye, sceneState, cells) };
    const stalest = this.faces.reduce((a, b) => (drift(b.depth.eye) > drift(a.depth.eye) ? b : a));
    if (drift(stalest.depth.eye) > REDRAW_AFTER) {
      stalest.depth.render(eye, this.occluders!.triangles);
      stalest.hidden = new Set(cells.filter(({ box }) => !stalest.depth.shows(box)));
    }
    this.isTrusted = this.faces.every(({ depth }) => drift(depth.eye) <= TRUSTED_WITHIN);
  }

  hides(cell: Cell): boolean {
    return this.isTrusted && this.faces.every(({ hidden }) => hidden.has(cell));
  }

  private gather(eye: Vec3, sceneState: SceneState, cells: readonly Cell[]): Float64Array[] {
    const candidates = cells
      .flatMap(({ box, elements }) => (distanceToBox(box, eye) < OCCLUDER_RANGE ? elements : []))
      .filter((element) => boxDiagonal(element.box) > SMALLEST_OCCLUDER && sceneState.isVisible(element))
      .map((element) => ({
        element,
        looks: boxDiagonal(element.box) / (1 + distanceToBox(sceneState.boundOf(element), eye)),
      }))
      .sort((a, b) => b.looks - a.looks);
    const chosen = new Map<Element, Float64Array>();
    let room = MOST_TRIANGLES;
    for (const { element } of candidates) {
      if (room <= 0) break;
      const triangles = this.triangles.get(element) ?? opaqueTriangles(element, sceneState);
      chosen.set(element, triangles);
      room -= triangles.length / 9;
    }
    this.triangles = chosen;
    return [...chosen.values()];
  }
}

/** Leaving a triangle out only ever hides less, so small ones, and any that a section touches, are left out. */
function opaqueTriangles(element: Element, sceneState: SceneState): Float64Array {
  const isKept = (point: Vec3) => sceneState.sections.every((plane) => heightAbove(plane, point) < 0);
  const numbers: number[] = [];
  for (const fragment of sceneState.fragmentsOf(element)) {
    const positions = fragment.shape.positions;
    const indices = fragment.shape.triangles();
    if (isGlass(fragment) || indices.length > 3 * MOST_PER_SHAPE) continue;
    for (let i = 0; i < indices.length; i += 3) {
      const a = pointAt(positions, indices[i]!);
      const b = pointAt(positions, indices[i + 1]!);
      const c = pointAt(positions, indices[i + 2]!);
      if (length(cross(subtract(b, a), subtract(c, a))) < 2 * SMALLEST_AREA) continue;
      const placed = [a, b, c].map((corner) => pointOutOf(fragment.axes, corner));
      if (placed.every(isKept)) for (const corner of placed) numbers.push(...corner);
    }
  }
  return Float64Array.from(numbers);
}
