import {
  frameOf,
  fromPlane,
  heightAbove,
  isLevel,
  toPlane,
  type Plane,
  type PlaneFrame,
} from '../geometry/plane';
import type { Loop } from '../geometry/polygon';
import { dot, scale, UP } from '../geometry/vector';
import { InputError } from '../ifc/input-error';
import { isKindOf } from '../ifc/product-classes';
import { METRIC, type Units } from '../interaction/settings';
import type { Arrangement, ElementCut } from '../review/arrangement';
import { pointsOf, type Markup } from '../review/markups';
import { isEndOn, MODEL_TEXT_HEIGHT, piecePrimitives } from './annotations';
import { formatLevel } from './format';
import { piecesOf } from './markup-pieces';
import type { Drawing, DrawingItem, Layer, Primitive } from './primitives';

/** An upright section takes the markups that lie this near to it, in metres. */
const MARKUP_DEPTH = 3;

const STRUCTURE = [
  'IfcWall',
  'IfcSlab',
  'IfcColumn',
  'IfcBeam',
  'IfcRoof',
  'IfcFooting',
  'IfcPile',
  'IfcStair',
  'IfcStairFlight',
  'IfcRamp',
  'IfcRampFlight',
  'IfcBuildingElementPart',
  'IfcSite',
];
const [RED, BLUE, INK, GREY, PALE_GREY] = [1, 5, 7, 8, 254];
const LAYERS: Record<Markup['type'], Layer> = {
  measurement: { name: 'MEASUREMENTS', color: BLUE, weight: 0.18 },
  note: { name: 'NOTES', color: RED, weight: 0.18 },
  sketch: { name: 'MARKUP', color: RED, weight: 0.35 },
};

export interface SectionDrawing extends Drawing {
  /** How many markups lie elsewhere in the building, and are not on this drawing. */
  readonly markupsLeftOut: number;
}

/** What a plane cuts through. A level cut keeps project X and Y; an upright one keeps project heights. */
export function drawSection(
  arrangement: Arrangement,
  plane: Plane,
  markups: readonly Markup[],
  units = METRIC,
): SectionDrawing {
  const cutFrame = frameOf(plane);
  const cuts = arrangement.cutWith(plane);
  if (cuts.length === 0) {
    const where = isLevel(plane) ? `at ${formatLevel(plane.origin[2], units)}` : 'plane';
    throw new InputError(`the cut ${where} meets nothing`);
  }
  const normal = isLevel(plane) ? UP : plane.normal;
  const sheet = frameOf({ origin: scale(normal, dot(plane.origin, normal)), normal });
  const onSheet = (loop: Loop) => loop.map((point) => toPlane(sheet, fromPlane(cutFrame, point)));
  const shown = markups.filter((markup) => belongsOn(arrangement, plane, markup));
  return {
    // Hatches go first, so that none covers a neighbour's outline.
    items: [
      ...cuts.map((cut) => hatchesOf(cut, onSheet)),
      ...cuts.map((cut) => outlinesOf(cut, onSheet)),
      ...shown.flatMap((markup) => markupItems(markup, sheet, units)),
    ],
    textHeight: MODEL_TEXT_HEIGHT,
    markupsLeftOut: markups.length - shown.length,
  };
}

const isStructure = ({ element }: ElementCut) => STRUCTURE.some((kind) => isKindOf(element.className, kind));
const layerName = ({ element }: ElementCut) =>
  `CUT-${element.className.replace(/(Standard|Elemented)Case$/, '')}`;

function hatchesOf(cut: ElementCut, onSheet: (loop: Loop) => Loop): DrawingItem {
  const pattern = isStructure(cut) ? 'diagonal' : 'solid';
  return {
    layer: { name: `${layerName(cut)}-HATCH`, color: isStructure(cut) ? GREY : PALE_GREY, weight: 0.09 },
    primitives: cut.regions.map(({ region }) => ({
      kind: 'hatch',
      pattern,
      region: { outer: onSheet(region.outer), holes: region.holes.map(onSheet) },
    })),
  };
}

function outlinesOf(cut: ElementCut, onSheet: (loop: Loop) => Loop): DrawingItem {
  const path = (points: Loop, closed: boolean): Primitive => ({
    kind: 'path',
    points: onSheet(points),
    closed,
  });
  return {
    layer: { name: layerName(cut), color: INK, weight: isStructure(cut) ? 0.35 : 0.13 },
    primitives: [
      ...cut.regions.flatMap(({ region }) => [region.outer, ...region.holes]).map((loop) => path(loop, true)),
      ...cut.paths.map((points) => path(points, false)),
    ],
  };
}

function markupItems(markup: Markup, sheet: PlaneFrame, units: Units): DrawingItem[] {
  return piecesOf(markup, units).map((piece) => {
    const item = { layer: LAYERS[markup.type], primitives: piecePrimitives(piece, sheet, MODEL_TEXT_HEIGHT) };
    if (piece.kind !== 'dimension') return item;
    const [from, to] = [toPlane(sheet, piece.points[0]), toPlane(sheet, piece.points[1])];
    return isEndOn(from, to) ? item : { ...item, dimension: { from, to } };
  });
}

/** A plan takes the markups of its own storey, and any cut takes a measurement that passes through it. */
function belongsOn(arrangement: Arrangement, plane: Plane, markup: Markup): boolean {
  const points = pointsOf(markup);
  const heights = points.map((point) => heightAbove(plane, point));
  if (Math.min(...heights) <= 0 && Math.max(...heights) >= 0) return true;
  const model = arrangement.models.find(({ storeys }) => storeys.length > 0);
  if (!isLevel(plane) || !model) return heights.some((height) => Math.abs(height) <= MARKUP_DEPTH);
  return points.some((point) => model.storeyAt(point[2]) === model.storeyAt(plane.origin[2]));
}
