import type { Axes } from '../geometry/math/axes';
import { scale, ZERO } from '../geometry/math/vector';
import { readVec3, worldAxes } from './placement';
import {
  IfcGeometricSet,
  IfcObject,
  IfcOwnerHistory,
  IfcPerson,
  IfcPersonAndOrganization,
  IfcPolyline,
  IfcProduct,
  IfcProductRepresentation,
  IfcProperty,
  IfcPropertySet,
  IfcPropertySingleValue,
  IfcRelAssignsToGroup,
  IfcRelDefinesByProperties,
  IfcRepresentation,
  IfcRoot,
} from './schemas/attribute-indices';
import { type EntityInstance, follow } from './step/entity-instance';
import type { StepFile } from './step/step-file';
import { asId, asIds, asList, asNumber, asText, type StepValue, unwrap } from './step/values';
import { metresPerUnit } from './units';

/** The name of the property set that marks an IfcAnnotation as written by Sitewalk. */
export const MARKUP_SET = 'Sitewalk_Markup';
/**
 * Version 1 had distances and notes, which are read from their geometry. Version 2 adds the review's record, as JSON.
 * Version 3 adds the radius.
 */
export const MARKUP_VERSION = 3;
/** This name is written where the author is unknown. */
export const NO_AUTHOR = 'Reviewer';

/** An IfcAnnotation that Sitewalk wrote. */
export interface StoredMarkup {
  readonly expressId: number;
  readonly globalId: string;
  /** In milliseconds since 1970. */
  readonly created: number;
  readonly author: string;
  readonly axes: Axes;
  /** The IfcGroup that holds a drawing and its annotations. Other markups have none. */
  readonly group: number | undefined;
  /** The fields of the review's record, not yet checked. Points are in metres, within the axes. */
  readonly fields: object;
}

export function readStoredMarkups(step: StepFile): { markups: StoredMarkup[]; warnings: string[] } {
  const hasMarkups =
    step.idsOfType('IfcAnnotation').length > 0 && step.findInstance('IfcPropertySet', MARKUP_SET);
  if (!hasMarkups) return { markups: [], warnings: [] };
  const unit = metresPerUnit(step);
  const drawingGroups = readDrawingGroups(step);
  const markups: StoredMarkup[] = [];
  let newerCount = 0;
  for (const { annotation, set } of markedAnnotations(step)) {
    const axes = worldAxes(step, asId(annotation.values[IfcProduct.ObjectPlacement]));
    if (!axes) continue;
    const properties = readNominalValues(step, set);
    const version = asNumber(properties.get('FormatVersion')) ?? Infinity;
    if (version > MARKUP_VERSION) {
      newerCount++;
      continue;
    }
    const fields =
      version === 1
        ? fieldsFromGeometry(step, annotation, unit)
        : fieldsFromJson(asText(unwrap(properties.get('Record'))));
    if (!fields) continue;
    markups.push({
      expressId: annotation.id,
      globalId: asText(annotation.values[IfcRoot.GlobalId]),
      ...readProvenance(step, annotation),
      axes: { ...axes, origin: scale(axes.origin, unit) },
      fields,
      group: drawingGroups.find(({ drawing }) => drawing === annotation.id)?.group,
    });
  }
  const warning = `Markups from a newer version of Sitewalk: ${newerCount}. They are not shown, and stay in the file as they are.`;
  return { markups, warnings: newerCount > 0 ? [warning] : [] };
}

/** Finds each annotation that has our property set. */
function* markedAnnotations(step: StepFile): Generator<{ annotation: EntityInstance; set: EntityInstance }> {
  const annotationIds = new Set(step.idsOfType('IfcAnnotation'));
  for (const relationship of step.instancesOfType('IfcRelDefinesByProperties')) {
    const [id = 0] = asIds(relationship.values[IfcRelDefinesByProperties.RelatedObjects]);
    if (!annotationIds.has(id)) continue;
    const annotation = step.instance(id);
    const set = follow(step, relationship, IfcRelDefinesByProperties.RelatingPropertyDefinition);
    if (annotation && set && asText(set.values[IfcRoot.Name]) === MARKUP_SET) yield { annotation, set };
  }
}

/** A drawing's group lists the drawing first, and then its annotations. */
function readDrawingGroups(step: StepFile): { group: number; drawing: number | undefined }[] {
  return [...step.instancesOfType('IfcRelAssignsToGroup')].flatMap((relationship) => {
    const group = follow(step, relationship, IfcRelAssignsToGroup.RelatingGroup);
    if (group?.values[IfcObject.ObjectType] !== 'DRAWING') return [];
    const [drawing] = asIds(relationship.values[IfcRelAssignsToGroup.RelatedObjects]);
    return { group: group.id, drawing };
  });
}

function readNominalValues(step: StepFile, set: EntityInstance): Map<string, StepValue | undefined> {
  const properties = asIds(set.values[IfcPropertySet.HasProperties]).flatMap((id) => step.instance(id) ?? []);
  return new Map(
    properties.map(({ values }) => [
      asText(values[IfcProperty.Name]),
      values[IfcPropertySingleValue.NominalValue],
    ]),
  );
}

function readProvenance(
  step: StepFile,
  annotation: EntityInstance,
): Pick<StoredMarkup, 'created' | 'author'> {
  const history = follow(step, annotation, IfcRoot.OwnerHistory);
  const user = follow(step, history, IfcOwnerHistory.OwningUser);
  const person = follow(step, user, IfcPersonAndOrganization.ThePerson);
  const author = asText(person?.values[IfcPerson.FamilyName]);
  const seconds = asNumber(history?.values[IfcOwnerHistory.CreationDate]) ?? 0;
  return { created: 1000 * seconds, author: author === NO_AUTHOR ? '' : author };
}

function fieldsFromJson(text: string): object | undefined {
  try {
    const json: unknown = JSON.parse(text);
    return typeof json === 'object' && json !== null ? json : undefined;
  } catch {
    return undefined;
  }
}

function fieldsFromGeometry(step: StepFile, annotation: EntityInstance, unit: number): object {
  const followFirst = (from: EntityInstance | undefined, attribute: number) =>
    step.instance(asIds(from?.values[attribute])[0]);
  const shape = follow(step, annotation, IfcProduct.Representation);
  const representation = followFirst(shape, IfcProductRepresentation.Representations);
  const curveSet = followFirst(representation, IfcRepresentation.Items);
  const polyline = followFirst(curveSet, IfcGeometricSet.Elements);
  const points = asList(polyline?.values[IfcPolyline.Points]).map((point) =>
    scale(readVec3(step, point) ?? ZERO, unit),
  );
  const { values } = annotation;
  return asText(values[IfcObject.ObjectType]) === 'DIMENSION'
    ? { type: 'measurement', kind: 'distance', points }
    : { type: 'note', at: points.at(-1), text: asText(values[IfcRoot.Description]) };
}
