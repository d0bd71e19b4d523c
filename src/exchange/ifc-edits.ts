import { markupPrimitives, MODEL_TEXT_HEIGHT, planeOfMarkup } from '../drawing/annotations';
import { axesInto, WORLD_AXES } from '../geometry/axes';
import { fromPlane } from '../geometry/plane';
import { IDENTITY, seenFrom } from '../geometry/transform';
import { UP } from '../geometry/vector';
import { rgba } from '../ifc/body';
import { isKindOf } from '../ifc/product-classes';
import type { NewAnnotation } from '../ifc/write/annotations';
import type { NewCopy, ProductName } from '../ifc/write/copies';
import type { Provenance } from '../ifc/write/owner-history';
import type { NewProposal } from '../ifc/write/proposals';
import type { IfcEdits } from '../ifc/write/write-ifc';
import { ancestorsOf, isPlace, type Element } from '../model/element';
import type { Model } from '../model/model';
import { recordsOfType, type Markup, type ReviewRecord } from '../review/records';
import type { Review } from '../review/review';
import type { Revision } from '../review/revision';
import { solidsOf } from '../review/shape-solids';
import { SHAPE_CLASSES } from '../review/shapes';

const LETTER_WIDTH_IN_HEIGHTS = 0.75;
const LINE_PITCH_IN_HEIGHTS = 1.6;

/** What a review asks of one model's file. Markups go to the first model alone, so a set never doubles them. */
export function ifcEditsFor(review: Review, model: Model): IfcEdits {
  const { revision } = review;
  const edited = [...revision.states].filter(([element]) => element.model === model);
  const living = edited.filter(([, state]) => !state.isDeleted);
  const frame = model.placement ?? WORLD_AXES;
  const isFirst = model === review.models[0];
  const markups = isFirst ? recordsOfType(review.records.peek(), 'measurement', 'note') : [];
  return {
    copies: living.flatMap(([element, state]) => (state.original ? copyFor(revision, element) : [])),
    proposals: living.flatMap(([element, state]) => (state.proposal ? proposalFor(revision, element) : [])),
    deletions: edited.flatMap(([element, state]) =>
      state.isDeleted && !element.isAdded ? element.expressId : [],
    ),
    transforms: living.flatMap(([element, { transform }]) => {
      if (transform === IDENTITY) return [];
      const axes = revision.baseBodyOf(element)?.axes;
      return {
        product: nameOf(element),
        transform: seenFrom(frame, transform),
        axes: axes && axesInto(frame, axes),
      };
    }),
    names: living.flatMap(([element, { name, proposal }]) =>
      name === undefined || proposal ? [] : { product: nameOf(element), name },
    ),
    properties: living.flatMap(([element, { properties = [] }]) =>
      properties.map((edit) => {
        const { set, name, value } = edit;
        return { product: nameOf(element), set, name, value, ...provenanceOf(edit) };
      }),
    ),
    annotations: markups.map((markup) => annotationFor(markup, model)),
  };
}

const nameOf = (element: Element): ProductName => (element.isAdded ? element.globalId : element.expressId);

const provenanceOf = ({ created, author }: ReviewRecord): Provenance => ({
  created: new Date(created),
  author,
});

/** The storey, or in a model without storeys the building, facility or site. */
function containerOf(model: Model, storey: Element | undefined): number | undefined {
  const ofKind = (kind: string) => model.elements.find(({ className }) => isKindOf(className, kind));
  return (storey ?? ofKind('IfcBuilding') ?? ofKind('IfcFacility') ?? ofKind('IfcSite'))?.expressId;
}

function copyFor(revision: Revision, copy: Element): NewCopy {
  const standsAlone = copy.role === 'physical' && !revision.wholeOf(copy);
  const place = ancestorsOf(revision.sourceOf(copy)).find(isPlace);
  return {
    globalId: copy.globalId,
    original: copy.expressId,
    container: standsAlone ? containerOf(copy.model, revision.storeyOf(copy) ?? place) : undefined,
    carriers: revision
      .carriersOf(copy)
      .filter((carrier) => revision.exists(carrier))
      .map((carrier) => ({ original: carrier.expressId, now: nameOf(carrier) })),
    ...provenanceOf(revision.stateOf(copy).addedBy!),
  };
}

function proposalFor(revision: Revision, element: Element): NewProposal {
  const { proposal, addedBy } = revision.stateOf(element);
  const { shape, color, opacity } = proposal!;
  const { axes, solids } = solidsOf(shape);
  return {
    globalId: element.globalId,
    className: SHAPE_CLASSES[shape.kind],
    name: revision.nameOf(element),
    axes: axesInto(element.model.placement ?? WORLD_AXES, axes),
    solids,
    color: rgba(color, opacity),
    container: containerOf(element.model, revision.storeyOf(element)),
    ...provenanceOf(addedBy!),
  };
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
  const container = model.storeyAt(Math.min(...curve.map((point) => point[2])))?.element;
  return {
    globalId: markup.id,
    ...provenanceOf(markup),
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
    container: containerOf(model, container),
  };
}
