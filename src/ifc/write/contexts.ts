import { ZERO } from '../../geometry/math/vector';
import { asId, asIds, asText, DERIVED, integer, item, type Reference, referencesTo } from '../step/values';
import type { Patch } from './patch';

const REPRESENTATION_CONTEXTS = 7;

/** The file's subcontext of that name under Model, which is added if there is none. */
export function subContext(patch: Patch, name: 'Annotation' | 'Body'): Reference {
  const parent = modelContext(patch);
  const existing = [...patch.step.recordsOfType('IfcGeometricRepresentationSubContext')].find(
    ({ values }) => asText(values[0]) === name && asId(values[6]) === parent.ref,
  );
  if (existing) return { ref: existing.id };
  const inherited = [DERIVED, DERIVED, DERIVED, DERIVED];
  const view = [null, item('MODEL_VIEW'), null];
  return patch.records.share(
    'IfcGeometricRepresentationSubContext',
    name,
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

  const origin = records.share('IfcAxis2Placement3D', records.share('IfcCartesianPoint', ZERO), null, null);
  const added = records.share(
    'IfcGeometricRepresentationContext',
    null,
    'Model',
    integer(3),
    1e-5,
    origin,
    null,
  );
  const project = step.record(step.idsOfType('IfcProject')[0]);
  const others = referencesTo(asIds(project?.values[REPRESENTATION_CONTEXTS]));
  if (project) patch.setAttribute(project.id, REPRESENTATION_CONTEXTS, [...others, added]);
  return added;
}
