import { type Box, boxDiagonal, boxesOverlap, expandBox } from '../../geometry/math/box';
import { IDENTITY, transformedBox } from '../../geometry/math/transform';
import type { Vec3 } from '../../geometry/math/vector';
import { reachesIntoBox } from '../../geometry/mesh/raycast';
import type { Element } from '../../model/element';
import type { Revision } from './revision';

/** In metres. A point this near to a surface is on it. */
const REACH = 0.001;
/** In metres. */
const CELL_SIZE = 4;
/** An element that reaches into more cells than this is tried for every point. */
const MOST_CELLS = 512;
const EVERYWHERE = 'everywhere';

/** The elements that edits have moved or added, by the cells of a grid. The models' own BVHs know nothing of edits. */
class EditedSolids {
  private revision: Revision | undefined;
  private readonly boxes = new Map<Element, Box>();
  private readonly cells = new Map<string, Set<Element>>();

  /** The cost follows what has changed since the last call. */
  near(revision: Revision, box: Box): Element[] {
    for (const element of revision.states.keysChangedSince(this.revision?.states))
      this.update(revision, element);
    this.revision = revision;
    const listed = [EVERYWHERE, ...cellsOf(box)].flatMap((cell) => [...(this.cells.get(cell) ?? [])]);
    return [...new Set(listed)].filter((element) => boxesOverlap(box, this.boxes.get(element) ?? box));
  }

  private update(revision: Revision, element: Element): void {
    const earlier = this.boxes.get(element);
    for (const cell of earlier ? cellsOf(earlier) : []) this.cells.get(cell)?.delete(element);
    this.boxes.delete(element);
    const body = isEdited(revision, element) ? revision.baseBodyOf(element) : undefined;
    if (!body || !revision.exists(element) || element.role !== 'physical') return;
    const box = transformedBox(revision.transformOf(element), body.box);
    this.boxes.set(element, box);
    for (const cell of cellsOf(box))
      this.cells.set(cell, (this.cells.get(cell) ?? new Set<Element>()).add(element));
  }
}

function cellsOf({ min, max }: Box): string[] {
  const [xs = [], ys = [], zs = []] = ([0, 1, 2] as const).map((axis) => {
    const first = Math.floor(min[axis] / CELL_SIZE);
    const count = Math.floor(max[axis] / CELL_SIZE) - first + 1;
    return Array.from({ length: Math.min(count, MOST_CELLS + 1) }, (_, i) => first + i);
  });
  if (xs.length * ys.length * zs.length > MOST_CELLS) return [EVERYWHERE];
  return xs.flatMap((x) => ys.flatMap((y) => zs.map((z) => `${x} ${y} ${z}`)));
}

const isEdited = (revision: Revision, element: Element) =>
  element.isAdded || revision.transformOf(element) !== IDENTITY;

/** All revisions of one review have the same list of models. */
const editedSolids = new WeakMap<Revision['models'], EditedSolids>();

/** Lists the solids on whose surface a point lies. The smallest comes first. */
export function solidsAt(revision: Revision, point: Vec3): Element[] {
  const box = expandBox({ min: point, max: point }, REACH);
  const edited = editedSolids.get(revision.models) ?? new EditedSolids();
  editedSolids.set(revision.models, edited);
  const unedited = revision.models
    .flatMap((model) => model.solidsInBox(box))
    .filter((solid) => revision.exists(solid) && !isEdited(revision, solid) && boxesOverlap(box, solid.box));
  const isTouched = (solid: Element) =>
    revision.bodyOf(solid)?.fragments.some((fragment) => reachesIntoBox(fragment, box));
  const sizeOf = (solid: Element) => boxDiagonal(revision.boxOf(solid));
  return [...unedited, ...edited.near(revision, box)]
    .filter(isTouched)
    .sort((a, b) => sizeOf(a) - sizeOf(b) || (a.id < b.id ? -1 : 1));
}
