import type { Axes } from '../../geometry/math/axes';
import { type Box, boxesOverlap } from '../../geometry/math/box';
import { isHorizontalPlane, type PlaneFrame } from '../../geometry/math/plane';
import { centredRect, type Rect } from '../../geometry/math/rect';
import { invert, transformedBox } from '../../geometry/math/transform';
import { cross, UP, type Vec3 } from '../../geometry/math/vector';
import type { Element } from '../../model/element';
import type { SceneState } from '../../review/scene/scene-state';

/** The box that an orthographic drawing shows. The view is along minus `normal`. Sizes are in metres. */
export interface ViewVolume {
  /** The middle of the near plane, which is also the plane that cuts. */
  readonly origin: Vec3;
  readonly normal: Vec3;
  readonly right: Vec3;
  readonly width: number;
  readonly height: number;
  readonly depth: number;
}

/** A plan that looks up is a reflected one: it lies as the floor plan does. */
export function frameOfDrawing({ origin, normal, right }: ViewVolume): PlaneFrame {
  const towardsViewer = isHorizontalPlane({ origin, normal }) ? UP : normal;
  return { origin, normal, right, up: cross(towardsViewer, right) };
}

export function axesOfDrawing(volume: ViewVolume): Axes {
  const { origin, right, up, normal } = frameOfDrawing(volume);
  return { origin, x: right, y: up, z: normal };
}

export const rectOfDrawing = ({ width, height }: ViewVolume): Rect => centredRect([0, 0], [width, height]);

/** The volume as a box within the drawing's axes. */
export const boxOfDrawing = ({ width, height, depth }: ViewVolume): Box => ({
  min: [-width / 2, -height / 2, -depth],
  max: [width / 2, height / 2, 0],
});

/** The visible solids whose bounds reach into the volume. */
export function solidsIn(sceneState: SceneState, volume: ViewVolume): Element[] {
  const inverse = invert(axesOfDrawing(volume));
  const box = boxOfDrawing(volume);
  return sceneState
    .visibleSolids()
    .filter((solid) => boxesOverlap(box, transformedBox(inverse, sceneState.looseBoxOf(solid))));
}
