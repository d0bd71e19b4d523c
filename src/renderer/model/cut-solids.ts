import TinyQueue from 'tinyqueue';
import { type Box, boxCentre, distanceToBox } from '../../geometry/math/box';
import { crossesBox, type Plane, signedDistance } from '../../geometry/math/plane';
import type { Vec3 } from '../../geometry/math/vector';
import { CUT_DEPTH } from '../../geometry/mesh/plane-cut';
import type { Element } from '../../model/element';
import type { SceneState } from '../../review/scene/scene-state';

interface Candidate {
  readonly solid: Element;
  readonly distance: number;
  /** The solids that follow this one in its model. */
  readonly rest?: Iterator<Omit<Candidate, 'rest'>>;
}

/**
 * Gives the visible solids that a section cuts open, nearest to the eye first. A sweep starts this again in every
 * frame and takes only the first few, so it never looks at all the solids.
 */
export function* cutSolidsNearestFirst(sceneState: SceneState, eye: Vec3): Generator<Element, void> {
  const { sections, dynamicElements } = sceneState;
  const queue = new TinyQueue<Candidate>([], (a, b) => a.distance - b.distance);
  const isWanted = (box: Box) => isCutOpen(box, sections);

  function queueNextOf(rest: NonNullable<Candidate['rest']>): void {
    const next = rest.next();
    if (!next.done) queue.push({ ...next.value, rest });
  }

  // The models' BVHs know nothing of edits, so edited solids are tried one by one.
  for (const solid of dynamicElements) {
    const box = sceneState.looseBoxOf(solid);
    if (sceneState.isSolid(solid) && isWanted(box)) queue.push({ solid, distance: distanceToBox(box, eye) });
  }
  for (const model of sceneState.models) queueNextOf(model.solidsNearestFirst(eye, isWanted));

  for (let nearest = queue.pop(); nearest; nearest = queue.pop()) {
    const { solid, rest } = nearest;
    if (rest) queueNextOf(rest);
    const isOutdated = rest !== undefined && dynamicElements.has(solid);
    if (!isOutdated && sceneState.isVisible(solid)) yield solid;
  }
}

/** Whether a plane passes through the box, and none cuts all of it away. */
function isCutOpen(box: Box, planes: readonly Plane[]): boolean {
  let isCrossed = false;
  for (const plane of planes) {
    if (crossesBox(plane, box, 2 * CUT_DEPTH)) isCrossed = true;
    else if (signedDistance(plane, boxCentre(box)) > 0) return false;
  }
  return isCrossed;
}
