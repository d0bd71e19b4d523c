import { isEndOn, shapePrimitives } from '../../formats/plot/annotation-primitives';
import { circle, type DrawingItem, path, type Primitive, text } from '../../formats/plot/primitives';
import { brokenUp, LETTER_WIDTH, LINE_PITCH, wrapText } from '../../formats/plot/text-layout';
import { heightAbove, isLevel, type PlaneFrame, toPlane } from '../../geometry/math/plane';
import { distance2 } from '../../geometry/math/polygon';
import { angleFrom, clipPath, grown, plus, polar, type Rect, rectHolds } from '../../geometry/math/rect';
import type { Vec2 } from '../../geometry/math/vector';
import type { LoadedModel } from '../../model/model';
import { formatLength } from '../../model/text/format-quantity';
import { FOOT, METRIC, type Units } from '../../model/text/units';
import type { Records } from '../../review/records';
import type { Markup } from '../markup';
import { figuresOf } from './annotation-kind';
import { frameOfDrawing, rectOfDrawing } from './framing';
import { cutLayers, isStructure, type LayerName, layerOf } from './layers';
import type { ProjectedView } from './projection/projected-view';
import type { SpaceLabel } from './projection/space-labels';
import { type Drawing, partsOfDrawing, STANDARD_STYLE, styleOf } from './records';

/** What drawings are made from, besides their surveys. */
export interface DrawingSources {
  readonly records: Records;
  readonly markups: readonly Markup[];
  readonly models: readonly LoadedModel[];
  readonly units: Units;
  /** For a format that can hold a layer that is off. */
  readonly withLayersOff?: boolean;
}

// In millimetres on paper.
const MARKUP_TEXT = 2.5;
const BUBBLE = 4;
const ROOM_TEXT = { largest: 2.5, smallest: 1.2 };
/** A markup on a face just before the plane still belongs to the drawing. In metres. */
const BEFORE_PLANE = 0.3;

/** A whole drawing in metres from its middle, with its text sized for a scale. */
export function itemsOf(
  drawing: Drawing,
  projectedView: ProjectedView | undefined,
  sources: DrawingSources,
  scale = drawing.scale,
): DrawingItem[] {
  const { records, units } = sources;
  const frame = frameOfDrawing(drawing);
  const annotations = partsOfDrawing(records, 'annotation', drawing.id).flatMap((annotation) => {
    const { kind } = annotation;
    const layer = layerOf(
      drawing,
      kind === 'dimension' || kind === 'angle' ? 'DIMENSIONS' : kind === 'stamp' ? 'SYMBOLS' : 'ANNOTATIONS',
    );
    const { color } = styleOf(records, annotation);
    // A black style leaves the colour to the layer.
    return figuresOf(annotation, frame, scale, records, units).map((figure) => ({
      ...figure,
      layer,
      color: color === STANDARD_STYLE.color ? undefined : color,
    }));
  });
  return [
    ...(projectedView ? surveyItems(drawing, projectedView, scale / 1000, units) : []),
    ...markupsOn(drawing, sources).flatMap((markup) => markupItems(markup, drawing, frame, scale, units)),
    ...annotations,
  ].filter(
    ({ primitives, layer }) => primitives.length > 0 && (sources.withLayersOff === true || !layer.isOff),
  );
}

/** Those that its volume holds or its plane passes through, and on a plan all of that storey. */
export function markupsOn(drawing: Drawing, { markups, models }: DrawingSources): Markup[] {
  const frame = frameOfDrawing(drawing);
  const model = models.find(({ storeys }) => storeys.length > 0);
  return markups.filter(({ points }) => {
    const heights = points.map((point) => heightAbove(frame, point));
    const isOnStorey =
      isLevel(frame) &&
      model &&
      points.some((point) => model.storeyAt(point[2]) === model.storeyAt(frame.origin[2]));
    const isInDepth = Math.min(...heights) <= BEFORE_PLANE && Math.max(...heights) >= -drawing.depth;
    return (
      (isInDepth || isOnStorey) &&
      points.some((point) => rectHolds(rectOfDrawing(drawing), toPlane(frame, point)))
    );
  });
}

function surveyItems(
  drawing: Drawing,
  { cuts, visible, minor, hidden, swings, rooms, gridLines }: ProjectedView,
  mm: number,
  units: Units,
): DrawingItem[] {
  const on = (name: LayerName, primitives: readonly Primitive[]): DrawingItem => ({
    layer: layerOf(drawing, name),
    primitives,
  });
  const paths = (lines: readonly Vec2[][]) =>
    lines.map((points) =>
      points.length > 3 && distance2(points[0]!, points.at(-1)!) < 5e-4
        ? path(points.slice(1), true)
        : path(points),
    );
  const grid = gridOf(gridLines, grown(rectOfDrawing(drawing), -(2 * BUBBLE + 1) * mm), mm);
  return [
    // Hatches go first, so that none covers a line.
    ...cuts.map(({ kind, regions }): DrawingItem => ({
      layer: cutLayers(drawing, kind).hatch,
      primitives: regions.map((region) => ({
        kind: 'hatch',
        region,
        pattern: isStructure(kind) ? 'diagonal' : 'solid',
      })),
    })),
    on('HIDDEN', paths(hidden)),
    on('GRID', grid.lines),
    on('GRID-BUBBLES', grid.bubbles),
    on('FURNITURE', paths(minor)),
    on('VISIBLE', paths(visible)),
    on('DOOR-SWINGS', swings),
    ...cuts.map(({ kind, regions, paths: open }) => ({
      layer: cutLayers(drawing, kind).outline,
      primitives: [
        ...regions.flatMap(({ outer, holes }) => [outer, ...holes]).map((loop) => path(loop, true)),
        ...open.map((points) => path(points)),
      ],
    })),
    on(
      'ROOMS',
      rooms.map((room) => roomText(room, mm, units)),
    ),
  ];
}

/** A small room gets small text. */
function roomText({ name, longName, area, at, room }: SpaceLabel, mm: number, { lengths }: Units): Primitive {
  const size = lengths === 'feet' ? `${Math.round(area / FOOT ** 2)} ft²` : `${area.toFixed(1)} m²`;
  const wrapped = (words: string) =>
    wrapText(words, Math.max(16, ...words.split(' ').map((word) => word.length)), 2, (part) => part.length);
  const fitting = (some: readonly string[]) =>
    (1.9 * room) /
    Math.max(LETTER_WIDTH * Math.max(...some.map((line) => line.length)), LINE_PITCH * some.length);
  const lines = [...new Set([name, longName].map((words) => words.trim()).filter(Boolean))]
    .flatMap(wrapped)
    .concat(size);
  const height = Math.min(ROOM_TEXT.largest * mm, Math.max(ROOM_TEXT.smallest * mm, fitting(lines)));
  return text(
    lines.join('\n'),
    plus(at, [0, (-height * (1 + LINE_PITCH * (lines.length - 1))) / 2]),
    height,
    'centre',
  );
}

/** Files repeat a grid on every storey, and each line is drawn once. */
function gridOf(
  gridLines: ProjectedView['gridLines'],
  rect: Rect,
  mm: number,
): Record<'lines' | 'bubbles', Primitive[]> {
  const result = { lines: [] as Primitive[], bubbles: [] as Primitive[] };
  const drawn = new Set<string>();
  for (const { tag, points } of gridLines) {
    const [x] = points[0]!;
    const [line] = clipPath(
      points.length === 1
        ? [
            [x, rect.max[1]],
            [x, rect.min[1]],
          ]
        : points,
      rect,
    );
    if (!line) continue;
    const angle = angleFrom(line[0]!, line[1]!);
    const key = `${tag} ${Math.abs(Math.sin(angle) * line[0]![0] - Math.cos(angle) * line[0]![1]).toFixed(1)}`;
    if (drawn.has(key)) continue;
    drawn.add(key);
    result.lines.push(path(line));
    for (const [end, inner] of [
      [line[0]!, line[1]!],
      [line.at(-1)!, line.at(-2)!],
    ] as const) {
      const at = polar(end, angleFrom(inner, end), BUBBLE * mm);
      const height = Math.min(3, 7.5 / Math.max(1, tag.length)) * mm;
      result.bubbles.push(circle(at, BUBBLE * mm), text(tag, plus(at, [0, -height / 2]), height, 'centre'));
    }
  }
  return result;
}

function markupItems(
  markup: Markup,
  drawing: Drawing,
  frame: PlaneFrame,
  scale: number,
  units: Units,
): DrawingItem[] {
  return markup.shapes(units).map((piece) => {
    const primitives = shapePrimitives(piece, frame, (MARKUP_TEXT * scale) / 1000).map((each) =>
      each.kind === 'text' ? { ...each, text: brokenUp(each.text) } : each,
    );
    const item = {
      layer: layerOf(drawing, markup.layer),
      primitives,
      color: markup.color,
    };
    if (piece.kind !== 'dimension') return item;
    const from = toPlane(frame, piece.points[0]);
    const to = toPlane(frame, piece.points[1]);
    // One that slopes out of the plane shows its true length, which CAD cannot measure.
    const suffix = piece.text === formatLength(distance2(from, to), METRIC) ? ' m' : undefined;
    const style = { ...STANDARD_STYLE, name: 'Measurement', units: 'metres' } as const;
    return isEndOn(from, to)
      ? item
      : {
          ...item,
          dimension: { from, to, through: to, measures: angleFrom(from, to), style, scale, suffix },
        };
  });
}
