import { circle, type DrawingItem, path, type Primitive, text } from '../../../formats/plot/primitives';
import { LETTER_WIDTH, LINE_PITCH, wrapText } from '../../../formats/plot/text-layout';
import type { ProjectedCut } from '../../../geometry/hidden-lines/cut-collector';
import { itemAt } from '../../../geometry/math/lists';
import { clipPath, expandRect, type Rect } from '../../../geometry/math/rect';
import type { Vec2 } from '../../../geometry/math/vector';
import { add2, angleFrom, distance2, polarOffset } from '../../../geometry/math/vector2';
import { FOOT, type Units } from '../../../model/text/units';
import { cutLayers, isStructural, type LayerName, layerOf } from '../layers';
import type { Drawing } from '../records';
import { rectOfDrawing } from '../view-volume';
import type { ProjectedGridLine, ProjectedView } from './projected-view';
import type { SpaceLabel } from './space-labels';

/** In millimetres on paper. */
const BUBBLE_RADIUS = 4;
/** The height of a space's label, in millimetres on paper. */
const LABEL_HEIGHT = { largest: 2.5, smallest: 1.2 };
/** In metres. A polyline whose ends are nearer to each other than this is closed. */
const CLOSING_GAP = 5e-4;

/** Puts all that a drawing takes from the models on its layers. */
export function projectedItems(
  drawing: Drawing,
  { cuts, visible, minor, hidden, swings, spaceLabels, gridLines }: ProjectedView,
  scale: number,
  units: Units,
): DrawingItem[] {
  // This is the length in the model of one millimetre on paper.
  const mm = scale / 1000;
  const onLayer = (name: LayerName, primitives: readonly Primitive[]): DrawingItem => ({
    layer: layerOf(drawing, name),
    primitives,
  });
  const withinBubbles = expandRect(rectOfDrawing(drawing), -(2 * BUBBLE_RADIUS + 1) * mm);
  const grid = distinctGridLines(gridLines, withinBubbles);
  const gridPaths = grid.map(({ points }) => path(points));
  const bubbles = grid.flatMap((line) => gridBubbles(line, mm));
  const labels = spaceLabels.map((label) => spaceLabelText(label, mm, units));
  return [
    // Hatches go first, so that none covers a line.
    ...cuts.map((cut) => cutHatch(drawing, cut)),
    onLayer('HIDDEN', hidden.map(polylinePath)),
    onLayer('GRID', gridPaths),
    onLayer('GRID-BUBBLES', bubbles),
    onLayer('FURNITURE', minor.map(polylinePath)),
    onLayer('VISIBLE', visible.map(polylinePath)),
    onLayer('DOOR-SWINGS', swings),
    ...cuts.map((cut) => cutOutline(drawing, cut)),
    onLayer('ROOMS', labels),
  ];
}

function polylinePath(points: readonly Vec2[]): Primitive {
  const isClosed = points.length > 3 && distance2(itemAt(points, 0), itemAt(points, -1)) < CLOSING_GAP;
  return isClosed ? path(points.slice(1), true) : path(points);
}

function cutHatch(drawing: Drawing, { kind: className, regions }: ProjectedCut): DrawingItem {
  const pattern = isStructural(className) ? 'diagonal' : 'solid';
  return {
    layer: cutLayers(drawing, className).hatch,
    primitives: regions.map((region) => ({ kind: 'hatch', region, pattern })),
  };
}

function cutOutline(drawing: Drawing, { kind: className, regions, paths }: ProjectedCut): DrawingItem {
  const loops = regions.flatMap(({ outer, holes }) => [outer, ...holes]);
  return {
    layer: cutLayers(drawing, className).outline,
    primitives: [...loops.map((loop) => path(loop, true)), ...paths.map((points) => path(points))],
  };
}

/** Wraps a name on to two lines at most, and breaks no word. */
function wrapName(name: string): string[] {
  const lineLength = Math.max(16, ...name.split(' ').map((word) => word.length));
  return wrapText(name, lineLength, 2, (part) => part.length);
}

/** A small space gets small text. */
function spaceLabelText(label: SpaceLabel, mm: number, { lengths }: Units): Primitive {
  const { name, longName, area, at, clearance } = label;
  const names = new Set([name.trim(), longName.trim()].filter(Boolean));
  const areaText = lengths === 'feet' ? `${Math.round(area / FOOT ** 2)} ft²` : `${area.toFixed(1)} m²`;
  const lines = [...[...names].flatMap(wrapName), areaText];

  const longestLine = Math.max(...lines.map((line) => line.length));
  const fittingHeight = (1.9 * clearance) / Math.max(LETTER_WIDTH * longestLine, LINE_PITCH * lines.length);
  const height = Math.min(LABEL_HEIGHT.largest * mm, Math.max(LABEL_HEIGHT.smallest * mm, fittingHeight));
  const totalHeight = height * (1 + LINE_PITCH * (lines.length - 1));
  return text(lines.join('\n'), add2(at, [0, -totalHeight / 2]), height, 'centre');
}

/** A grid line that is seen end-on is drawn upright, over the whole height of the rectangle. */
function clipGridLine(points: readonly Vec2[], rect: Rect): Vec2[] | undefined {
  if (points.length > 1) return clipPath(points, rect)[0];
  const [x] = itemAt(points, 0);
  const top: Vec2 = [x, rect.max[1]];
  const bottom: Vec2 = [x, rect.min[1]];
  return clipPath([top, bottom], rect)[0];
}

/** Clips the grid to a rectangle. Files repeat a grid on every storey, and each line is given only once. */
function distinctGridLines(gridLines: readonly ProjectedGridLine[], rect: Rect): ProjectedGridLine[] {
  const byTagAndPlace = new Map<string, ProjectedGridLine>();
  for (const { tag, points: unclipped } of gridLines) {
    const points = clipGridLine(unclipped, rect);
    if (!points) continue;
    const start = itemAt(points, 0);
    const angle = angleFrom(start, itemAt(points, 1));
    const distanceFromOrigin = Math.abs(Math.sin(angle) * start[0] - Math.cos(angle) * start[1]);
    const key = `${tag} ${distanceFromOrigin.toFixed(1)}`;
    if (!byTagAndPlace.has(key)) byTagAndPlace.set(key, { tag, points });
  }
  return [...byTagAndPlace.values()];
}

/** A circle with the tag in it, beyond each end of the line. */
function gridBubbles({ tag, points }: ProjectedGridLine, mm: number): Primitive[] {
  const radius = BUBBLE_RADIUS * mm;
  const height = Math.min(3, 7.5 / Math.max(1, tag.length)) * mm;
  const bubbleBeyond = (end: Vec2, inner: Vec2) => {
    const centre = polarOffset(end, angleFrom(inner, end), radius);
    return [circle(centre, radius), text(tag, add2(centre, [0, -height / 2]), height, 'centre')];
  };
  return [
    ...bubbleBeyond(itemAt(points, 0), itemAt(points, 1)),
    ...bubbleBeyond(itemAt(points, -1), itemAt(points, -2)),
  ];
}
