import { ZERO } from '../../geometry/vector';
import { asId, asIds, asText, DERIVED, integer, item, type Reference } from '../step/values';
import type { Patch } from './patch';

const REPRESENTATION_CONTEXTS = 7;

/** The file's Annotation subcontext under Model, which is added if there is none. */
export function annotationContext(patch: Patch): Reference {
  const parent = modelContext(patch);
  const existing = [...patch.step.recordsOfType('IfcGeometricRepresentationSubContext')].find(
    ({ values }) => asText(values[0]) === 'Annotation' && asId(values[6]) === parent.ref,
  );
  if (existing) return { ref: existing.id };
  const inherited = [DERIVED, DERIVED, DERIVED, DERIVED];
  const view = [null, item('MODEL_VIEW'), null];
  return patch.records.add(
    'IfcGeometricRepresentationSubContext',
    'Annotation',
    'Model',
    ...inherited,
    parent,
    ...view,
  );
}

function modelContext(patch: Patch): Reference {
  const { step, records } = patch;
  const spatial = [...step.recordsOfType('IfcGeometricRepresentationContext')].filter(
    ({ values }) => values[2] === 3,
  );
  const existing = spatial.find(({ values }) => /^model$/i.test(asText(values[1]))) ?? spatial[0];
  if (existing) return { ref: existing.id };

  const origin = records.add('IfcAxis2Placement3D', records.share('IfcCartesianPoint', ZERO), null, null);
  const added = records.add(
    'IfcGeometricRepresentationContext',
    null,
    'Model',
    integer(3),
    1e-5,
    origin,
    null,
  );
  const project = step.record(step.idsOfType('IfcProject')[0]);
  const others = asIds(project?.values[REPRESENTATION_CONTEXTS]).map((ref) => ({ ref }));
  if (project) patch.setAttribute(project, REPRESENTATION_CONTEXTS, [...others, added]);
  return added;
}
