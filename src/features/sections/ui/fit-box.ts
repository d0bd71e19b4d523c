import { type Axes, pointFromLocal, WORLD_AXES } from '../../../geometry/math/axes';
import { type Box, boxCentre, isEmptyBox } from '../../../geometry/math/box';
import { addScaled, roundToNanometre, subtract } from '../../../geometry/math/vector';
import { orientedBoxOf } from '../../../interaction/manipulation/oriented-box';
import { currentStorey } from '../../../interaction/navigation/current-storey';
import type { Workspace } from '../../../interaction/workspace';
import type { Element } from '../../../model/element';
import type { Storey } from '../../../model/model';
import type { ReviewCommand } from '../../../review/commands';
import type { SceneState } from '../../../review/scene/scene-state';

export type BoxScope = 'selection' | 'storey' | 'model';

/** In metres. */
const BOX_MARGIN = 0.3;
/** A storey that is less than this above another is not its ceiling. In metres. */
const LEAST_STOREY_HEIGHT = 2;

/** Gives the command that fits the section box around something. Returns undefined if that has no geometry. */
export function fitBoxCommand(
  workspace: Pick<Workspace, 'selection' | 'scene' | 'navigation' | 'models'>,
  scope: BoxScope,
): ReviewCommand | undefined {
  const sceneState = workspace.scene.committed.value;
  const { axes, bounds } =
    scope === 'selection'
      ? selectionBounds(sceneState, workspace.selection.elements.value)
      : { axes: WORLD_AXES, bounds: sceneState.visibleBox() };
  if (isEmptyBox(bounds)) return undefined;
  const storey = scope === 'storey' ? currentStorey(workspace) : undefined;
  const box = storey ? limitedToStorey(withMargin(bounds), storey) : withMargin(bounds);
  return {
    type: 'section-box',
    centre: pointFromLocal(axes, boxCentre(box)),
    size: roundToNanometre(subtract(box.max, box.min)),
    x: axes.x,
    z: axes.z,
  };
}

/** The box around a single element follows that element's axes. */
function selectionBounds(sceneState: SceneState, selected: readonly Element[]): { axes: Axes; bounds: Box } {
  const only = selected.length === 1 ? selected[0] : undefined;
  if (only?.role !== 'physical') return { axes: WORLD_AXES, bounds: sceneState.boxAround(selected) };
  const axes = sceneState.revision.axesOf(only);
  return { axes, bounds: orientedBoxOf(sceneState, [only], axes) };
}

const withMargin = ({ min, max }: Box): Box => ({
  min: addScaled(min, [1, 1, 1], -BOX_MARGIN),
  max: addScaled(max, [1, 1, 1], BOX_MARGIN),
});

/** The box stops short of the ceiling, so that one can look in from above. */
function limitedToStorey({ min, max }: Box, storey: Storey): Box {
  const above = storey.element.model.storeys.find(
    ({ elevation }) => elevation > storey.elevation + LEAST_STOREY_HEIGHT,
  );
  const bottom = storey.elevation - BOX_MARGIN;
  const top = above ? above.elevation - 2 * BOX_MARGIN : max[2];
  return { min: [min[0], min[1], bottom], max: [max[0], max[1], top] };
}
