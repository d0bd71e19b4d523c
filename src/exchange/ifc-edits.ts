import { axesInto, WORLD_AXES } from '../geometry/axes';
import { IDENTITY, seenFrom } from '../geometry/transform';
import { rgba } from '../ifc/body';
import { isKindOf } from '../ifc/product-classes';
import type { NewCopy, ProductName } from '../ifc/write/copies';
import type { Provenance } from '../ifc/write/owner-history';
import type { NewProposal } from '../ifc/write/proposals';
import type { IfcEdits } from '../ifc/write/write-ifc';
import { METRIC, type Units } from '../interaction/settings';
import { ancestorsOf, isPlace, type Element } from '../model/element';
import type { Model } from '../model/model';
import { DRAFTING_TYPES } from '../review/drafting';
import { draftingInFile, markupsInFile } from '../review/file-markups';
import { MARKUP_TYPES, pointsOf } from '../review/markups';
import { parseRecord, recordsOfType, type ReviewRecord } from '../review/records';
import type { Review } from '../review/review';
import type { Revision } from '../review/revision';
import { solidsOf } from '../review/shape-solids';
import { SHAPE_CLASSES } from '../review/shapes';
import { annotationFor } from './ifc-annotations';
import { drawingAnnotations } from './ifc-drawings';

/** What a review asks of one model's file. Markups go to the first model alone, so a set never doubles them. */
export function ifcEditsFor(review: Review, model: Model, units = METRIC): IfcEdits {
  const { revision } = review;
  const edited = [...revision.states].filter(([element]) => element.model === model);
  const living = edited.filter(([, state]) => !state.isDeleted);
  const frame = model.placement ?? WORLD_AXES;
  const { annotations, deletions } = markupEdits(review, model, units);
  return {
    copies: living.flatMap(([element, state]) => (state.original ? copyFor(revision, element) : [])),
    proposals: living.flatMap(([element, state]) => (state.proposal ? proposalFor(revision, element) : [])),
    deletions: [
      ...deletions,
      ...edited.flatMap(([element, state]) => (state.isDeleted && !element.isAdded ? element.expressId : [])),
    ],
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
    annotations,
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

/** An annotation of an earlier export stays as it is, unless its markup has been changed or removed. */
function markupEdits(
  review: Review,
  model: Model,
  units: Units,
): Pick<IfcEdits, 'annotations' | 'deletions'> {
  if (model !== review.models[0]) return { annotations: [], deletions: [] };
  const records = review.records.peek();
  const isUnchanged = (markup: ReviewRecord) =>
    JSON.stringify(records.get(markup.id)) === JSON.stringify(parseRecord(markup));
  const inFile = [...markupsInFile(model)];
  const kept = new Set(inFile.flatMap(([markup]) => (isUnchanged(markup) ? markup.id : [])));
  const annotations = recordsOfType(records, ...MARKUP_TYPES).flatMap((markup) => {
    const storey = model.storeyAt(Math.min(...pointsOf(markup).map((point) => point[2])))?.element;
    const placed = { ...provenanceOf(markup), container: containerOf(model, storey) };
    return kept.has(markup.id) ? [] : { ...annotationFor(markup, units), ...placed };
  });
  const deletions = inFile.flatMap(([{ id }, { expressId }]) => (kept.has(id) ? [] : expressId));
  // Drawings share styles and sheets, so they stay or are written anew all together.
  const drafted = draftingInFile(model);
  if (
    drafted.records.length === recordsOfType(records, ...DRAFTING_TYPES).length &&
    drafted.records.every(isUnchanged)
  )
    return { annotations, deletions };
  return {
    annotations: [...annotations, ...drawingAnnotations(records, units)],
    deletions: [...deletions, ...new Set(drafted.expressIds)],
  };
}
