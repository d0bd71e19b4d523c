import { type Axes, axesToLocal, WORLD_AXES } from '../../geometry/math/axes';
import { IDENTITY, transformInLocalAxes } from '../../geometry/math/transform';
import type { IfcEdits, ProductKey } from '../../ifc/write/edits';
import { ancestorsOf, type Element, isSpatialElement } from '../../model/element';
import type { LoadedModel } from '../../model/model';
import { METRIC } from '../../model/text/units';
import type { ElementState, Revision } from '../../review/edits/revision';
import type { Review } from '../../review/review';
import { containerOf, provenanceOf } from './new-products';

type EditedElement = readonly [Element, ElementState];

/** Collects what a review changes in one model's file: its element edits, and whatever each feature exports. */
export function ifcEditsFor(review: Review, model: LoadedModel, units = METRIC): IfcEdits {
  const { revision, registry } = review;
  const edited = [...revision.states].filter(([element]) => element.model === model);
  const remaining = edited.filter(([, state]) => !state.isDeleted);
  const deletedFromFile = edited.filter(([element, state]) => state.isDeleted && !element.isAdded);
  const modelAxes = model.placement ?? WORLD_AXES;
  const context = { model, records: review.records.peek(), revision, units, registry };
  const fromFeatures = registry.contributions.flatMap(({ exports }) => exports?.ifc(context) ?? []);
  return {
    copies: remaining.flatMap((each) => copiesFor(each, revision)),
    proposals: fromFeatures.flatMap(({ proposals = [] }) => proposals),
    deletions: [
      ...fromFeatures.flatMap(({ deletions = [] }) => deletions),
      ...deletedFromFile.map(([element]) => element.expressId),
    ],
    transforms: remaining.flatMap((each) => transformsFor(each, revision, modelAxes)),
    names: remaining.flatMap(namesFor),
    properties: remaining.flatMap(propertiesFor),
    annotations: fromFeatures.flatMap(({ annotations = [] }) => annotations),
  };
}

/** A product from the file goes by its STEP id, and an added one by its GlobalId. */
const productNameOf = (element: Element): ProductKey =>
  element.isAdded ? element.globalId : element.expressId;

function copiesFor([copy, { original, addedBy }]: EditedElement, revision: Revision): IfcEdits['copies'] {
  if (!original || !addedBy) return [];
  const standsAlone = copy.role === 'physical' && !revision.wholeOf(copy);
  const sourceContainer = ancestorsOf(revision.sourceOf(copy)).find(isSpatialElement);
  const container = standsAlone
    ? containerOf(copy.model, revision.storeyOf(copy) ?? sourceContainer)
    : undefined;
  const carriers = revision
    .hostsOf(copy)
    .filter((carrier) => revision.exists(carrier))
    .map((carrier) => ({ original: carrier.expressId, now: productNameOf(carrier) }));
  return [
    { globalId: copy.globalId, original: copy.expressId, container, carriers, ...provenanceOf(addedBy) },
  ];
}

/** The file has coordinates of its own, whose place in the project is `modelAxes`. */
function transformsFor(
  [element, { transform }]: EditedElement,
  revision: Revision,
  modelAxes: Axes,
): IfcEdits['transforms'] {
  if (transform === IDENTITY) return [];
  const axes = revision.baseBodyOf(element)?.axes;
  return [
    {
      product: productNameOf(element),
      transform: transformInLocalAxes(modelAxes, transform),
      axes: axes && axesToLocal(modelAxes, axes),
    },
  ];
}

/** A generated element is written with its name, and needs no renaming. */
function namesFor([element, { name, generated }]: EditedElement): IfcEdits['names'] {
  return name === undefined || generated ? [] : [{ product: productNameOf(element), name }];
}

function propertiesFor([element, { properties = [] }]: EditedElement): IfcEdits['properties'] {
  return properties.map((edit) => {
    const { set, name, value } = edit;
    return { product: productNameOf(element), set, name, value, ...provenanceOf(edit) };
  });
}
