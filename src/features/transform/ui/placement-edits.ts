import { WORLD_AXES } from '../../../geometry/math/axes';
import { boxCentre, isEmptyBox } from '../../../geometry/math/box';
import { itemAt } from '../../../geometry/math/lists';
import { roundToNanometre, scale, subtract, type Vec3, ZERO } from '../../../geometry/math/vector';
import { orientedBoxOf } from '../../../interaction/manipulation/oriented-box';
import type { Workspace } from '../../../interaction/workspace';
import type { Element } from '../../../model/element';
import { parseLength } from '../../../model/text/parse-quantity';
import { keyOf } from '../../../review/element-keys';
import type { SceneState } from '../../../review/scene/scene-state';
import { dropDistance } from './drop';
import type { Gizmo } from './gizmo';

/** A copy appears at least this far from its original. In metres. */
const COPY_GAP = 0.1;
/** A copy's offset is rounded up to a multiple of 50 mm. */
const COPY_STEPS_PER_METRE = 20;
/** An element that would fall less than this is at rest. In metres. */
const SHORTEST_FALL = 1e-4;

/** Asks for the distance along each axis in turn, so that a move needs no pointer. */
export function askForMove(
  { prompt, settings, commands }: Pick<Workspace, 'prompt' | 'settings' | 'commands'>,
  elements: readonly Element[],
): void {
  function askAlong(axis: string, next: (metres: number) => void): void {
    prompt.ask({
      label: `Move along ${axis}`,
      keys: 'number',
      example: '0',
      answer: (text) => next(parseLength(text.trim() || '0', settings.units.value)),
    });
  }
  const move = (by: Vec3) => commands.run({ type: 'move', ids: elements.map(keyOf), by });
  askAlong('X', (x) => askAlong('Y', (y) => askAlong('Z', (z) => move([x, y, z]))));
}

/** Copies elements, and selects the copies. Returns false if the command was refused. */
export function duplicateBeside(
  { scene, commands, selection, review }: Pick<Workspace, 'scene' | 'commands' | 'selection' | 'review'>,
  elements: readonly Element[],
): boolean {
  const by = copyOffset(scene.committed.value, elements);
  const changes = commands.run({ type: 'duplicate', ids: elements.map(keyOf), by });
  const [record] = changes?.values() ?? [];
  if (record?.type !== 'duplicate') return false;
  selection.change(review.revision.findAll(record.newIds), 'edit');
  return true;
}

/** A door or window is copied along its wall, and anything else across its shorter side. */
function copyOffset(sceneState: SceneState, elements: readonly Element[]): Vec3 {
  const { revision } = sceneState;
  const localAxes = revision.axesOf(itemAt(elements, -1));
  const isUpright = Math.abs(localAxes.z[2]) > 0.99;
  const axes = isUpright ? localAxes : WORLD_AXES;
  const box = orientedBoxOf(sceneState, elements, axes);
  if (isEmptyBox(box)) return ZERO;
  const [sizeX, sizeY] = subtract(box.max, box.min);
  const fillsOpening = elements.every((element) =>
    revision.hostsOf(element).some(({ role }) => role === 'virtual'),
  );
  const isLongerInX = sizeX >= sizeY;
  const goesAlongX = fillsOpening ? isLongerInX : !isLongerInX;
  const extent = goesAlongX ? sizeX : sizeY;
  // The 0.01 keeps a rounding error from adding a step.
  const steps = Math.ceil((extent + COPY_GAP) * COPY_STEPS_PER_METRE - 0.01);
  return roundToNanometre(scale(goesAlongX ? axes.x : axes.y, steps / COPY_STEPS_PER_METRE));
}

/** The mirror plane follows the gizmo's axes and pivot. */
export function mirrorElements(
  { scene, commands }: Pick<Workspace, 'scene' | 'commands'>,
  gizmo: Gizmo,
  elements: readonly Element[],
  normalAxis: 'x' | 'y',
): void {
  const sceneState = scene.committed.value;
  const isLocal = gizmo.orientation.value === 'local';
  const axes = isLocal ? sceneState.revision.axesOf(itemAt(elements, -1)) : WORLD_AXES;
  const about = mirrorPivot(sceneState, gizmo, elements);
  commands.run({ type: 'mirror', ids: elements.map(keyOf), about, normal: axes[normalAxis] });
}

function mirrorPivot(sceneState: SceneState, gizmo: Gizmo, elements: readonly Element[]): Vec3 | 'origins' {
  if (gizmo.pivot.value === 'origins') return 'origins';
  const picked = gizmo.pivot.value === 'point' ? gizmo.target.value?.axes.origin : undefined;
  return picked ?? boxCentre(sceneState.boxAround(elements));
}

export function dropElements(
  { scene, commands, notify }: Pick<Workspace, 'scene' | 'commands' | 'notify'>,
  elements: readonly Element[],
): void {
  const fall = dropDistance(scene.committed.value, elements);
  if (fall === undefined) notify('There is nothing under it to land on.');
  else if (fall < SHORTEST_FALL) notify('It rests on something already.');
  else commands.run({ type: 'move', ids: elements.map(keyOf), by: [0, 0, -Number(fall.toFixed(4))] });
}
