import { type Axes, WORLD_AXES } from '../../../geometry/math/axes';
import { type Box, boxCentre, isEmptyBox } from '../../../geometry/math/box';
import { frameOf } from '../../../geometry/math/plane';
import { dot, isSame, type Vec3 } from '../../../geometry/math/vector';
import type { GizmoMode, GizmoTarget } from '../../../interaction/manipulation/gizmo-handles';
import { boxWithin } from '../../../interaction/manipulation/oriented-box';
import type { Element } from '../../../model/element';
import { keyOf } from '../../../review/element-keys';
import type { SceneState } from '../../../review/scene/scene-state';

export interface TargetChoices {
  readonly mode: GizmoMode;
  readonly space: 'world' | 'local';
  readonly pivot: 'centre' | 'origins' | Vec3;
}

/** Telling whether a selection lies square reads each element's axes, so a larger one is not asked. */
const MOST_FOR_STRETCHING = 2000;

/** Elements as a gizmo's target. Undefined if there is nothing of them to see. */
export function elementTarget(
  sceneState: SceneState,
  elements: readonly Element[],
  { mode, space, pivot }: TargetChoices,
): GizmoTarget | undefined {
  const { revision } = sceneState;
  const around = sceneState.boxAround(elements);
  const newest = elements.at(-1);
  if (!newest || isEmptyBox(around)) return undefined;
  const own = revision.axesOf(newest);
  const liesSquare = (axes: Axes) =>
    elements.length <= MOST_FOR_STRETCHING &&
    elements.every((element) => areSquare(axes, revision.axesOf(element)));
  // Stretching across an element's own axes would shear it, so there the gizmo keeps to those.
  const stretches = mode === 'scale' || mode === 'face';
  const turned = space === 'local' || (stretches && !liesSquare(WORLD_AXES)) ? own : WORLD_AXES;
  const keepsProportions = (element: Element) => revision.stateOf(element).generated?.canStretch === false;
  const canStretch = stretches && liesSquare(turned) && !elements.some(keepsProportions);

  const origin = pivot === 'centre' ? boxCentre(around) : pivot === 'origins' ? own.origin : pivot;
  const axes = { ...turned, origin };
  const ids = elements.map(keyOf);
  let box: Box | undefined;
  return {
    accepts: new Set(['translate', 'rotate', 'scale', ...(canStretch ? (['stretch', 'face'] as const) : [])]),
    axes,
    elements,
    box: () => (box ??= boxWithin(sceneState, elements, axes)),
    // With a picked pivot, it is that very point that snaps.
    reach:
      typeof pivot === 'string'
        ? (direction) => {
            const { right: x, up: y } = frameOf({ origin, normal: direction });
            return boxWithin(sceneState, elements, { origin, x, y, z: direction }).max[2];
          }
        : undefined,
    commandFor({ offset, rotation, scale }, fixed) {
      const about = fixed ?? (pivot === 'origins' ? pivot : origin);
      if (fixed ?? !isSame(scale, [1, 1, 1]))
        return { type: 'scale', ids, about, factors: scale, axes: [axes.x, axes.y] };
      if (rotation.degrees !== 0) return { type: 'rotate', ids, about, ...rotation, by: offset };
      return { type: 'move', ids, by: offset };
    },
  };
}

const areSquare = (a: Axes, b: Axes) =>
  [a.x, a.y].every((axis) => [b.x, b.y, b.z].some((other) => Math.abs(dot(axis, other)) > 1 - 1e-9));
