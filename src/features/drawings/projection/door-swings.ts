import { path, type Primitive } from '../../../formats/plot/primitives';
import { axesOutOf, pointInto, pointOutOf } from '../../../geometry/math/axes';
import { frameOf, fromPlane, type PlaneFrame, toPlane } from '../../../geometry/math/plane';
import { distance2 } from '../../../geometry/math/polygon';
import { angleFrom, rectAround, rectSize } from '../../../geometry/math/rect';
import { normalize, type Vec2 } from '../../../geometry/math/vector';
import type { Element } from '../../../model/element';
import type { SceneState } from '../../../review/scene/scene-state';

/** In metres. */
const THICKEST_LEAF = 0.13;
/** In metres. */
const USUAL_FRAME = 0.04;

/**
 * A door's leaves standing open, with the arcs that they sweep. In IFC a door opens towards its own Y axis, and left
 * is as seen looking that way. Sliding, folding and revolving doors get none.
 */
export function swingsOf(
  sceneState: SceneState,
  door: Element,
  operation: string,
  frame: PlaneFrame,
): Primitive[] {
  const { revision } = sceneState;
  const parts = [...revision.withParts([door])];
  const own = parts.map((part) => revision.baseBodyOf(part)?.axes).find(Boolean);
  if (!operation.includes('SWING') || !own) return [];
  // A mirrored door keeps its mirrored axes here, and so its hinges change sides.
  const placed = axesOutOf(revision.transformOf(door), own);
  const axes = { ...placed, x: normalize(placed.x), y: normalize(placed.y), z: normalize(placed.z) };
  const plane = frameOf(frame);
  const pieces = parts
    .flatMap((part) =>
      (({ regions, paths }) => [...regions.map(({ region }) => region.outer), ...paths])(
        sceneState.cutOf(frame, part),
      ),
    )
    .map((loop) =>
      rectAround(loop.map((point) => pointInto(axes, fromPlane(plane, point))).map(([x, y]) => [x, y])),
    );
  const whole = rectAround(pieces.flatMap(({ min, max }) => [min, max]));
  const [width, thickness] = rectSize(whole);
  // One that is modelled open shows its swing already.
  if (pieces.length === 0 || thickness > 0.8 * width) return [];
  const leaves = pieces.filter(
    (piece) => rectSize(piece)[0] > 0.2 * width && rectSize(piece)[1] < THICKEST_LEAF,
  );
  const leaf = rectAround(leaves.flatMap(({ min, max }) => [min, max]));
  // Glass is narrower than the leaf that holds it.
  const isWholeLeaf = leaves.length > 0 && rectSize(leaf)[0] > width - 0.26;
  const [left, right] = isWholeLeaf
    ? [leaf.min[0], leaf.max[0]]
    : [whole.min[0] + USUAL_FRAME, whole.max[0] - USUAL_FRAME];
  const face = (leaves.length > 0 ? leaf : whole).max[1];

  const hasTwoParts = /^DOUBLE_(DOOR|PANEL)|FIXED/.test(operation);
  const reach = (right - left) / (hasTwoParts ? 2 : 1);
  const hinges = /^DOUBLE_(DOOR|PANEL)/.test(operation)
    ? [left, right]
    : [operation.endsWith('RIGHT') ? right : left];
  const waysFor = (hinge: number) =>
    operation.includes('DOUBLE_SWING')
      ? [1, -1]
      : operation.includes('OPPOSITE') && operation.endsWith('LEFT') !== (hinge === left)
        ? [-1]
        : [1];
  const onPlan = (x: number, y: number): Vec2 => toPlane(frame, pointOutOf(axes, [x, y, 0]));
  return hinges.flatMap((hinge) =>
    waysFor(hinge).flatMap((way): Primitive[] => {
      const at = onPlan(hinge, face);
      const shut = onPlan(hinge + (hinge === left ? reach : -reach), face);
      const open = onPlan(hinge, face + way * reach);
      const isAnticlockwise = Math.sin(angleFrom(at, open) - angleFrom(at, shut)) > 0;
      return [
        path([at, open]),
        {
          kind: 'arc',
          at,
          radius: distance2(at, open),
          from: angleFrom(at, isAnticlockwise ? shut : open),
          sweep: Math.PI / 2,
        },
      ];
    }),
  );
}
