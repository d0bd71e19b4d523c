import type { Primitive } from '../../../formats/plot/primitives';
import type { Projection, ProjectionJob } from '../../../geometry/hidden-lines/project';
import { pointFromLocal, WORLD_AXES } from '../../../geometry/math/axes';
import { itemAt } from '../../../geometry/math/lists';
import { isHorizontalPlane, type PlaneFrame, toPlane } from '../../../geometry/math/plane';
import type { Vec2 } from '../../../geometry/math/vector';
import { markHandled } from '../../../ifc/mark-handled';
import { isKindOf } from '../../../ifc/product-classes';
import type { Element } from '../../../model/element';
import type { SceneState } from '../../../review/scene/scene-state';
import { frameOfDrawing, solidsIn, type ViewVolume } from '../view-volume';
import { doorSwings } from './door-swings';
import { projectionJobFor } from './projection-job';
import { type SpaceLabel, spaceLabelsOn } from './space-labels';

export interface ProjectedGridLine {
  readonly tag: string;
  /** A line that is seen end-on is a single point. */
  readonly points: readonly Vec2[];
}

/** What a drawing adds to the projected edges. */
interface Symbols {
  readonly swings: readonly Primitive[];
  readonly spaceLabels: readonly SpaceLabel[];
  readonly gridLines: readonly ProjectedGridLine[];
}

/** All that a drawing takes from the models, in metres from its middle. */
export interface ProjectedView extends Projection, Symbols {}

/** Runs a hidden-line projection, in a worker or on the calling thread. */
export type Projector = (
  job: ProjectionJob,
  report: (fraction: number) => void,
  signal: AbortSignal,
) => Promise<Projection>;

/** In metres. A plan that is at least this deep is a site plan, and any other is a storey's. */
const SITE_PLAN_DEPTH = 3;

export async function projectView(
  sceneState: SceneState,
  volume: ViewVolume,
  project: Projector,
  report: (fraction: number) => void = () => undefined,
  signal = new AbortController().signal,
): Promise<ProjectedView> {
  signal.throwIfAborted();
  const solids = solidsToDraw(sceneState, volume);
  // The symbols are worked out while the lines are.
  const projecting = markHandled(project(projectionJobFor(sceneState, volume, solids), report, signal));
  const symbols = symbolsOn(sceneState, volume, solids);
  const projection = await projecting;
  return { ...projection, ...symbols };
}

/** On a storey's plan, the facets of terrain that is not cut would only be stray lines. */
function solidsToDraw(sceneState: SceneState, volume: ViewVolume): Element[] {
  const frame = frameOfDrawing(volume);
  const solids = solidsIn(sceneState, volume);
  const isStoreyPlan = isHorizontalPlane(frame) && volume.depth < SITE_PLAN_DEPTH;
  if (!isStoreyPlan) return solids;
  return solids.filter((solid) => !isKindOf(solid.className, 'IfcSite') || sceneState.isCutBy(frame, solid));
}

function symbolsOn(sceneState: SceneState, volume: ViewVolume, solids: readonly Element[]): Symbols {
  const frame = frameOfDrawing(volume);
  const gridLines = gridLinesOn(sceneState, frame);
  const isFloorPlan = isHorizontalPlane(frame) && frame.normal[2] > 0;
  if (!isFloorPlan) return { swings: [], spaceLabels: [], gridLines };
  const swings = doorsAmong(sceneState, solids).flatMap((door) => {
    const operation = door.model.drawingFacts.doorOperations[door.expressId] ?? '';
    return doorSwings(sceneState, door, operation, frame);
  });
  return { swings, spaceLabels: spaceLabelsOn(sceneState, volume, solids, swings), gridLines };
}

/** A door is either a solid itself, or the whole that some solids are parts of. */
function doorsAmong({ revision }: SceneState, solids: readonly Element[]): Element[] {
  const wholes = solids.map((solid) => revision.wholeOf(solid) ?? solid);
  const doors = [...wholes, ...solids].filter(({ className }) => isKindOf(className, 'IfcDoor'));
  return [...new Set(doors)];
}

/** A plan has every grid line. A section or an elevation has only those that it sees end-on. */
function gridLinesOn({ models }: SceneState, frame: PlaneFrame): ProjectedGridLine[] {
  const gridLines = models.flatMap((model) =>
    model.drawingFacts.gridLines.map(({ tag, points }) => ({
      tag,
      points: points.map((point) => toPlane(frame, pointFromLocal(model.placement ?? WORLD_AXES, point))),
    })),
  );
  if (isHorizontalPlane(frame)) return gridLines;
  return gridLines.flatMap(({ tag, points }) => {
    const start = itemAt(points, 0);
    const end = itemAt(points, -1);
    return Math.abs(start[0] - end[0]) < 0.001 ? { tag, points: [start] } : [];
  });
}
