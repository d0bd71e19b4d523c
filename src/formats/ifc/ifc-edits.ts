import { axesInto, WORLD_AXES } from '../../geometry/math/axes';
import { IDENTITY, seenFrom } from '../../geometry/math/transform';
import type { NewCopy, ProductName } from '../../ifc/write/copies';
import type { IfcEdits } from '../../ifc/write/write-ifc';
import { ancestorsOf, type Element, isPlace } from '../../model/element';
import type { LoadedModel } from '../../model/model';
import { METRIC } from '../../model/text/units';
import type { Revision } from '../../review/edits/revision';
import type { Review } from '../../review/review';
import { containerOf, provenanceOf } from './new-products';

/** What a review asks of one model's file: its element edits, and whatever each feature exports. */
export function ifcEditsFor(review: Review, model: LoadedModel, units = METRIC): IfcEdits {
  const { revision } = review;
  const edited = [...revision.states].filter(([element]) => element.model === model);
  const living = edited.filter(([, state]) => !state.isDeleted);
  const frame = model.placement ?? WORLD_AXES;
  const { registry } = review;
  const context = { model, records: review.records.peek(), revision, units, registry };
  const fromFeatures = registry.contributions.flatMap(({ exports }) => exports?.ifc(context) ?? []);
  return {
    copies: living.flatMap(([element, state]) => (state.original ? copyFor(revision, element) : [])),
    proposals: fromFeatures.flatMap(({ proposals = [] }) => proposals),
    deletions: [
      ...fromFeatures.flatMap(({ deletions = [] }) => deletions),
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
    names: living.flatMap(([element, { name, generated }]) =>
      name === undefined || generated ? [] : { product: nameOf(element), name },
    ),
    properties: living.flatMap(([element, { properties = [] }]) =>
      properties.map((edit) => {
        const { set, name, value } = edit;
        return { product: nameOf(element), set, name, value, ...provenanceOf(edit) };
      }),
    ),
    annotations: fromFeatures.flatMap(({ annotations = [] }) => annotations),
  };
}

const nameOf = (element: Element): ProductName => (element.isAdded ? element.globalId : element.expressId);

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
