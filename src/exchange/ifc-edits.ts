import { markupPrimitives, MODEL_TEXT_HEIGHT, planeOfMarkup } from '../drawing/annotations';
import { vectorInto, WORLD_AXES } from '../geometry/axes';
import { fromPlane } from '../geometry/plane';
import { UP } from '../geometry/vector';
import type { NewAnnotation } from '../ifc/write/annotations';
import type { IfcEdits } from '../ifc/write/write-ifc';
import type { Model } from '../model/model';
import { Arrangement } from '../review/arrangement';
import { recordsOfType, type Markup } from '../review/records';
import type { Review } from '../review/review';

const LETTER_WIDTH_IN_HEIGHTS = 0.75;
const LINE_PITCH_IN_HEIGHTS = 1.6;

/** What a review asks of one model's file. Markups go to the first model alone, so a set never doubles them. */
export function ifcEditsFor(review: Review, model: Model): IfcEdits {
  const records = review.records.peek();
  const moves = [...new Arrangement(review.models, records).offsets]
    .filter(([element]) => element.model === model)
    .map(([{ expressId, body }, by]) => ({
      expressId,
      by: vectorInto(model.placement ?? WORLD_AXES, by),
      axes: body?.axes,
    }));
  const markups = model === review.models[0] ? recordsOfType(records, 'measurement', 'note') : [];
  return { moves, annotations: markups.map((markup) => annotationFor(markup, model)) };
}

function annotationFor(markup: Markup, model: Model): NewAnnotation {
  const frame = planeOfMarkup(markup, UP);
  const primitives = markupPrimitives(markup, frame, MODEL_TEXT_HEIGHT);
  const label = primitives.find((primitive) => primitive.kind === 'text')!;
  const leader = primitives.find((primitive) => primitive.kind === 'path')!;
  const curve =
    markup.type === 'note' ? leader.points.map((at) => fromPlane(frame, at)) : [markup.from, markup.to];
  const lines = label.text.split('\n');
  const width = Math.max(...lines.map((line) => line.length)) * label.height * LETTER_WIDTH_IN_HEIGHTS;
  const fallback = (className: string) => model.elements.find((element) => element.className === className);
  const container = model.storeyAt(Math.min(...curve.map((point) => point[2])))?.element;
  return {
    globalId: markup.id,
    created: new Date(markup.created),
    objectType: markup.type === 'note' ? 'TEXT_LEADER' : 'DIMENSION',
    name: markup.type === 'note' ? 'Note' : 'Measurement',
    origin: frame.origin,
    curve,
    text: {
      literal: label.text,
      at: fromPlane(frame, label.at),
      alignment: label.align === 'left' ? 'bottom-left' : 'bottom-middle',
      right: frame.right,
      normal: frame.normal,
      size: [width, lines.length * label.height * LINE_PITCH_IN_HEIGHTS],
    },
    container: (container ?? fallback('IfcBuilding') ?? fallback('IfcSite'))?.expressId,
  };
}
