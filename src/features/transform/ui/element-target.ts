import { type Axes, WORLD_AXES } from '../../../geometry/math/axes';
import { type Box, boxCentre, isEmptyBox } from '../../../geometry/math/box';
import { planeFrameOf } from '../../../geometry/math/plane';
import { dot, isSameVector, type Vec3 } from '../../../geometry/math/vector';
import type { GizmoMode, GizmoTarget } from '../../../interaction/manipulation/gizmo-handles';
import { orientedBoxOf } from '../../../interaction/manipulation/oriented-box';
import type { Element } from '../../../model/element';
import type { Revision } from '../../../review/edits/revision';
import { keyOf } from '../../../review/element-keys';
import type { SceneState } from '../../../review/scene/scene-state';

export interface GizmoOptions {
  readonly mode: GizmoMode;
  readonly orientation: 'world' | 'local';
  readonly pivot: 'centre' | 'origins' | Vec3;
}

/** The test for alignment reads each element's axes, so a larger selection is not tested, and cannot be stretched. */
const MOST_FOR_STRETCHING = 2000;

/** Makes a gizmo's target of some elements. Returns undefined if they have no geometry. */
export function elementTarget(
  sceneState: SceneState,
  elements: readonly Element[],
  { mode, orientation, pivot }: GizmoOptions,
): GizmoTarget | undefined {
  const { revision } = sceneState;
  const bounds = sceneState.boxAround(elements);
  const newest = elements.at(-1);
  if (!newest || isEmptyBox(bounds)) return undefined;

  // Stretching across an element's own axes would shear it, so there the gizmo keeps to those.
  const stretches = mode === 'scale' || mode === 'face';
  const usesLocalAxes =
    orientation === 'local' || (stretches && !areAlignedWith(WORLD_AXES, revision, elements));
  const localAxes = revision.axesOf(newest);
  const directions = usesLocalAxes ? localAxes : WORLD_AXES;
  const keepsProportions = (element: Element) => revision.stateOf(element).generated?.canStretch === false;
  const canStretch =
    stretches && areAlignedWith(directions, revision, elements) && !elements.some(keepsProportions);

  const origin = pivotPoint(pivot, bounds, localAxes);
  const axes = { ...directions, origin };
  const ids = elements.map(keyOf);
  let orientedBox: Box | undefined;

  function extentAlong(direction: Vec3): number {
    const { right: x, up: y } = planeFrameOf({ origin, normal: direction });
    return orientedBoxOf(sceneState, elements, { origin, x, y, z: direction }).max[2];
  }

  return {
    accepts: new Set(
      canStretch ? ['translate', 'rotate', 'scale', 'stretch', 'face'] : ['translate', 'rotate', 'scale'],
    ),
    axes,
    elements,
    box() {
      orientedBox ??= orientedBoxOf(sceneState, elements, axes);
      return orientedBox;
    },
    // With a picked pivot, that very point snaps, and not the side of the elements.
    extentAlong: typeof pivot === 'string' ? extentAlong : undefined,
    commandFor({ offset, rotation, scale }, fixedPoint) {
      const about = fixedPoint ?? (pivot === 'origins' ? pivot : origin);
      if (fixedPoint || !isSameVector(scale, [1, 1, 1]))
        return { type: 'scale', ids, about, factors: scale, axes: [axes.x, axes.y] };
      if (rotation.degrees !== 0) return { type: 'rotate', ids, about, ...rotation, by: offset };
      return { type: 'move', ids, by: offset };
    },
  };
}

function pivotPoint(pivot: GizmoOptions['pivot'], bounds: Box, localAxes: Axes): Vec3 {
  if (pivot === 'centre') return boxCentre(bounds);
  return pivot === 'origins' ? localAxes.origin : pivot;
}

function areAlignedWith(axes: Axes, revision: Revision, elements: readonly Element[]): boolean {
  if (elements.length > MOST_FOR_STRETCHING) return false;
  return elements.every((element) => areAligned(axes, revision.axesOf(element)));
}

/** Two sets of axes are aligned if they lie along the same lines, in any order and direction. */
const areAligned = (a: Axes, b: Axes) =>
  [a.x, a.y].every((axis) => [b.x, b.y, b.z].some((other) => Math.abs(dot(axis, other)) > 1 - 1e-9));
