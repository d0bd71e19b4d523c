import type { ProjectedSolid, ProjectionJob } from '../../../geometry/hidden-lines/project';
import { type ShapeArrays, shapeArraysOf } from '../../../geometry/hidden-lines/shape-arrays';
import type { Shape } from '../../../geometry/mesh/shape';
import { JOINABLE_CLASSES } from '../../../ifc/drawing-facts';
import { InputError } from '../../../ifc/input-error';
import { isKindOf } from '../../../ifc/product-classes';
import type { Element } from '../../../model/element';
import type { SceneState } from '../../../review/scene/scene-state';
import { frameOfDrawing, type ViewVolume } from '../view-volume';

/** More edges would take several gigabytes, and could bring the page down with the worker. */
const MOST_EDGES = 16e6;

/** Describes elements for the hidden-line worker. Throws an InputError if they have too many edges. */
export function projectionJobFor(
  sceneState: SceneState,
  volume: ViewVolume,
  elements: readonly Element[],
): ProjectionJob {
  const plainShapes = new Map<Shape, ShapeArrays>();
  const solids = elements.map((element) => projectedSolidOf(sceneState, element, plainShapes));
  refuseTooManyEdges(solids);
  return { frame: frameOfDrawing(volume), size: [volume.width, volume.height], depth: volume.depth, solids };
}

/** Elements that share a shape also share its plain copy. */
function sharedPlainShape(shape: Shape, plainShapes: Map<Shape, ShapeArrays>): ShapeArrays {
  const known = plainShapes.get(shape);
  if (known) return known;
  const plain = shapeArraysOf(shape);
  plainShapes.set(shape, plain);
  return plain;
}

/** A part, such as a wall's layer, is drawn as the class of its whole. IfcWallStandardCase is drawn as IfcWall. */
function drawnClassOf({ revision }: SceneState, element: Element): string {
  const whole = element.className === 'IfcBuildingElementPart' ? revision.wholeOf(element) : undefined;
  return (whole ?? element).className.replace(/(Standard|Elemented)Case$/, '');
}

function projectedSolidOf(
  sceneState: SceneState,
  element: Element,
  plainShapes: Map<Shape, ShapeArrays>,
): ProjectedSolid {
  const className = drawnClassOf(sceneState, element);
  const material = element.model.drawingFacts.materials[element.expressId];
  const fragments = sceneState.fragmentsOf(element);
  // Colours tell the layers of one element apart, and take the place of a material that is not given.
  const firstColor = fragments[0]?.color.join();
  const isOneMaterial = material && fragments.every(({ color }) => color.join() === firstColor);
  const canJoin = JOINABLE_CLASSES.includes(className);
  return {
    kind: className,
    isMinor: isKindOf(className, 'IfcFurnishingElement') || isKindOf(className, 'IfcDistributionElement'),
    parts: fragments.map(({ shape, axes, color }) => ({
      shape: sharedPlainShape(shape, plainShapes),
      axes,
      joins: canJoin ? `${className} ${material} ${isOneMaterial ? '' : color.join()}` : undefined,
    })),
  };
}

function refuseTooManyEdges(solids: readonly ProjectedSolid[]): void {
  let edges = 0;
  for (const { parts } of solids) {
    for (const { shape } of parts) edges += shape.edges.length / 2;
  }
  if (edges <= MOST_EDGES) return;
  throw new InputError(
    `it holds ${Math.ceil(edges / 1e6)} million edges, and the most is ${MOST_EDGES / 1e6} million. Make it smaller, or hide some elements`,
  );
}
