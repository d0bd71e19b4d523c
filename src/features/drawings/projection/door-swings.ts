import { path, type Primitive } from '../../../formats/plot/primitives';
import { type Axes, axesFromLocal, pointFromLocal, pointToLocal } from '../../../geometry/math/axes';
import { fromPlane, type PlaneFrame, planeFrameOf, toPlane } from '../../../geometry/math/plane';
import { type Rect, rectAround, rectSize } from '../../../geometry/math/rect';
import { normalize, type Vec2 } from '../../../geometry/math/vector';
import { angleFrom, distance2 } from '../../../geometry/math/vector2';
import type { Element } from '../../../model/element';
import type { SceneState } from '../../../review/scene/scene-state';

/** In metres. */
const THICKEST_LEAF = 0.13;
/** The usual width of one jamb, in metres. */
const USUAL_JAMB = 0.04;
/** The most that both jambs take together, in metres. */
const WIDEST_JAMBS = 0.26;

/** Where a door's leaves stand when they are shut, within the door's own axes. */
interface ShutLeaves {
  /** The X of their left edge. */
  readonly left: number;
  /** The X of their right edge. */
  readonly right: number;
  /** The Y of the face on the side that they open to. */
  readonly face: number;
}

/**
 * A door's leaves standing open, with the arcs that they sweep. In IFC a door opens towards its own Y axis, and left
 * is as seen looking that way. Sliding, folding and revolving doors get none.
 * @param operation an IfcDoorTypeOperationEnum
 */
export function doorSwings(
  sceneState: SceneState,
  door: Element,
  operation: string,
  frame: PlaneFrame,
): Primitive[] {
  if (!operation.includes('SWING')) return [];
  const { revision } = sceneState;
  const parts = [...revision.withParts([door])];
  const ownAxes = parts.map((part) => revision.baseBodyOf(part)?.axes).find(Boolean);
  if (!ownAxes) return [];
  // A mirrored door keeps its mirrored axes here, and so its hinges change sides.
  const placed = axesFromLocal(revision.transformOf(door), ownAxes);
  const axes = { ...placed, x: normalize(placed.x), y: normalize(placed.y), z: normalize(placed.z) };
  const leaves = findShutLeaves(parts.flatMap((part) => cutRects(sceneState, part, frame, axes)));
  if (!leaves) return [];

  const { left, right, face } = leaves;
  const isDouble = /^DOUBLE_(DOOR|PANEL)/.test(operation);
  const hasTwoPanels = isDouble || operation.includes('FIXED');
  const leafWidth = (right - left) / (hasTwoPanels ? 2 : 1);
  const onlyHinge = operation.endsWith('RIGHT') ? right : left;
  const hinges = isDouble ? [left, right] : [onlyHinge];
  const onPlan = (x: number, y: number): Vec2 => toPlane(frame, pointFromLocal(axes, [x, y, 0]));
  return hinges.flatMap((hinge) => {
    const isLeft = hinge === left;
    const shutEdge = onPlan(hinge + (isLeft ? leafWidth : -leafWidth), face);
    return swingDirections(operation, isLeft).flatMap((direction) =>
      openLeaf(onPlan(hinge, face), shutEdge, onPlan(hinge, face + direction * leafWidth)),
    );
  });
}

/** The bounding rectangle of each outline in the cut through one part of a door, within the door's axes. */
function cutRects(sceneState: SceneState, part: Element, frame: PlaneFrame, axes: Axes): Rect[] {
  const cutFrame = planeFrameOf(frame);
  const toDoorAxes = (point: Vec2): Vec2 => {
    const [x, y] = pointToLocal(axes, fromPlane(cutFrame, point));
    return [x, y];
  };
  const { regions, paths } = sceneState.cutOf(frame, part);
  const outlines = [...regions.map(({ region }) => region.outer), ...paths];
  return outlines.map((outline) => rectAround(outline.map(toDoorAxes)));
}

const rectAroundAll = (rects: readonly Rect[]): Rect =>
  rectAround(rects.flatMap(({ min, max }) => [min, max]));

/** Returns undefined for a door that is not cut, or that is modelled open and so shows its swing already. */
function findShutLeaves(rects: readonly Rect[]): ShutLeaves | undefined {
  const whole = rectAroundAll(rects);
  const [width, thickness] = rectSize(whole);
  if (rects.length === 0 || thickness > 0.8 * width) return undefined;
  const panels = rects.filter((rect) => {
    const [rectWidth, rectThickness] = rectSize(rect);
    return rectWidth > 0.2 * width && rectThickness < THICKEST_LEAF;
  });
  const betweenJambs = { left: whole.min[0] + USUAL_JAMB, right: whole.max[0] - USUAL_JAMB };
  if (panels.length === 0) return { ...betweenJambs, face: whole.max[1] };
  const { min, max } = rectAroundAll(panels);
  // Glass is narrower than the leaf that holds it.
  const areWholeLeaves = max[0] - min[0] > width - WIDEST_JAMBS;
  return areWholeLeaves ? { left: min[0], right: max[0], face: max[1] } : { ...betweenJambs, face: max[1] };
}

/** The ways that one leaf opens: 1 is towards the door's Y axis, and -1 is away from it. */
function swingDirections(operation: string, isLeftLeaf: boolean): number[] {
  if (operation.includes('DOUBLE_SWING')) return [1, -1];
  const opensBackwards = operation.includes('OPPOSITE') && operation.endsWith('LEFT') !== isLeftLeaf;
  return opensBackwards ? [-1] : [1];
}

/** The leaf as a line, and the quarter circle that its free edge sweeps. */
function openLeaf(hinge: Vec2, shutEdge: Vec2, openEdge: Vec2): Primitive[] {
  const shutAngle = angleFrom(hinge, shutEdge);
  const openAngle = angleFrom(hinge, openEdge);
  const opensAnticlockwise = Math.sin(openAngle - shutAngle) > 0;
  const from = opensAnticlockwise ? shutAngle : openAngle;
  return [
    path([hinge, openEdge]),
    { kind: 'arc', at: hinge, radius: distance2(hinge, openEdge), from, sweep: Math.PI / 2 },
  ];
}
