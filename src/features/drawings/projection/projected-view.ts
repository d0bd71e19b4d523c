import type { Primitive } from '../../../formats/plot/primitives';
import { type PlainShape, plainShapeOf } from '../../../geometry/hidden-lines/figure';
import type { Projection, ProjectionJob } from '../../../geometry/hidden-lines/project';
import { pointOutOf, WORLD_AXES } from '../../../geometry/math/axes';
import { isLevel, toPlane } from '../../../geometry/math/plane';
import type { Vec2 } from '../../../geometry/math/vector';
import type { Shape } from '../../../geometry/mesh/shape';
import { JOINING } from '../../../ifc/drawing-facts';
import { InputError } from '../../../ifc/input-error';
import { isKindOf } from '../../../ifc/product-classes';
import { quietly } from '../../../ifc/quietly';
import type { Element } from '../../../model/element';
import type { SceneState } from '../../../review/scene/scene-state';
import { frameOfDrawing, type Framing, solidsIn } from '../framing';
import { swingsOf } from './door-swings';
import { type SpaceLabel, spaceLabelsOn } from './space-labels';

/** All that a drawing takes from the models, in metres from its middle. */
export interface ProjectedView extends Projection {
  readonly swings: readonly Primitive[];
  readonly rooms: readonly SpaceLabel[];
  /** Seen end-on, a grid line is a single point. */
  readonly gridLines: readonly { readonly tag: string; readonly points: readonly Vec2[] }[];
}

/** Runs a projection, wherever that is done. */
export type Projector = (
  job: ProjectionJob,
  report: (fraction: number) => void,
  signal: AbortSignal,
) => Promise<Projection>;

/** In metres. */
const SITE_PLAN_DEPTH = 3;
/** More would take several gigabytes, and could bring the page down with the worker. */
const MOST_EDGES = 16e6;

export async function projectView(
  sceneState: SceneState,
  framing: Framing,
  project: Projector,
  report: (fraction: number) => void = () => undefined,
  signal = new AbortController().signal,
): Promise<ProjectedView> {
  signal.throwIfAborted();
  const frame = frameOfDrawing(framing);
  // On a storey's plan, the facets of the terrain would only be stray lines.
  const isStray = (solid: Element) =>
    isLevel(frame) &&
    framing.depth < SITE_PLAN_DEPTH &&
    isKindOf(solid.className, 'IfcSite') &&
    !sceneState.isCutBy(frame, solid);
  const solids = solidsIn(sceneState, framing).filter((solid) => !isStray(solid));
  // The symbols are worked out while the lines are.
  const projecting = quietly(project(jobFor(sceneState, framing, solids), report, signal));
  const symbols = symbolsOn(sceneState, framing, solids);
  return { ...(await projecting), ...symbols };
}

function checkSize(solids: ProjectionJob['solids']): void {
  let edges = 0;
  for (const { parts } of solids) for (const { shape } of parts) edges += shape.edges.length / 2;
  if (edges > MOST_EDGES)
    throw new InputError(
      `it holds ${Math.ceil(edges / 1e6)} million edges, and the most is ${MOST_EDGES / 1e6} million. Make it smaller, or hide some elements`,
    );
}

function symbolsOn(
  sceneState: SceneState,
  framing: Framing,
  solids: readonly Element[],
): Omit<ProjectedView, keyof Projection> {
  const { models, revision } = sceneState;
  const frame = frameOfDrawing(framing);
  const isPlan = isLevel(frame) && frame.normal[2] > 0;
  const doors = new Set(
    solids
      .map((solid) => revision.wholeOf(solid) ?? solid)
      .concat(solids)
      .filter(({ className }) => isKindOf(className, 'IfcDoor')),
  );
  const gridLines = models.flatMap((model) =>
    model.drawingFacts.gridLines.map(({ tag, points }) => ({
      tag,
      points: points.map((point) => toPlane(frame, pointOutOf(model.placement ?? WORLD_AXES, point))),
    })),
  );
  const swings = [...(isPlan ? doors : [])].flatMap((door) =>
    swingsOf(sceneState, door, door.model.drawingFacts.doorOperations[door.expressId] ?? '', frame),
  );
  return {
    swings,
    rooms: isPlan ? spaceLabelsOn(sceneState, framing, solids, swings) : [],
    gridLines: isLevel(frame)
      ? gridLines
      : gridLines.flatMap(({ tag, points }) =>
          Math.abs(points[0]![0] - points.at(-1)![0]) < 0.001 ? { tag, points: [points[0]!] } : [],
        ),
  };
}

export function jobFor(
  sceneState: SceneState,
  framing: Framing,
  elements: readonly Element[],
): ProjectionJob {
  const shapes = new Map<Shape, PlainShape>();
  const plain = (shape: Shape) => {
    if (!shapes.has(shape)) shapes.set(shape, plainShapeOf(shape));
    return shapes.get(shape)!;
  };
  const solids = elements.map((element) => {
    const isLayer = element.className === 'IfcBuildingElementPart';
    const kind = ((isLayer && sceneState.revision.wholeOf(element)) || element).className.replace(
      /(Standard|Elemented)Case$/,
      '',
    );
    const material = element.model.drawingFacts.materials[element.expressId];
    const fragments = sceneState.fragmentsOf(element);
    // Colours tell the layers of one element apart, and stand in where no material is given.
    const isPlain = material && fragments.every(({ color }) => color.join() === fragments[0]!.color.join());
    return {
      kind,
      isMinor: isKindOf(kind, 'IfcFurnishingElement') || isKindOf(kind, 'IfcDistributionElement'),
      parts: fragments.map(({ shape, axes, color }) => ({
        shape: plain(shape),
        axes,
        joins: JOINING.includes(kind) ? `${kind} ${material} ${isPlain ? '' : color.join()}` : undefined,
      })),
    };
  });
  checkSize(solids);
  return {
    frame: frameOfDrawing(framing),
    size: [framing.width, framing.height],
    depth: framing.depth,
    solids,
  };
}
