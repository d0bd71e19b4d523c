import { ZERO } from '../../geometry/math/vector';
import {
  IfcGeometricRepresentationContext,
  IfcGeometricRepresentationSubContext,
  IfcProject,
} from '../schemas/attribute-indices';
import {
  asId,
  asIds,
  asText,
  DERIVED,
  enumeration,
  integer,
  type Reference,
  referencesTo,
} from '../step/values';
import type { Patch } from './patch';

/** In the file's units. */
const PRECISION = 1e-5;

/** Finds the file's representation subcontext of that name under Model, and adds it if there is none. */
export function subContext(patch: Patch, name: 'Annotation' | 'Body'): Reference {
  const parent = modelContext(patch);
  const { ContextIdentifier, ParentContext } = IfcGeometricRepresentationSubContext;
  const existing = [...patch.step.instancesOfType('IfcGeometricRepresentationSubContext')].find(
    ({ values }) => asText(values[ContextIdentifier]) === name && asId(values[ParentContext]) === parent.ref,
  );
  if (existing) return { ref: existing.id };
  const inherited = [DERIVED, DERIVED, DERIVED, DERIVED];
  const targetView = [null, enumeration('MODEL_VIEW'), null];
  return patch.writer.share(
    'IfcGeometricRepresentationSubContext',
    name,
    'Model',
    ...inherited,
    parent,
    ...targetView,
  );
}

function modelContext(patch: Patch): Reference {
  const { ContextType, CoordinateSpaceDimension } = IfcGeometricRepresentationContext;
  const contexts3D = [...patch.step.instancesOfType('IfcGeometricRepresentationContext')].filter(
    ({ values }) => values[CoordinateSpaceDimension] === 3,
  );
  const existing =
    contexts3D.find(({ values }) => /^model$/i.test(asText(values[ContextType]))) ?? contexts3D[0];
  return existing ? { ref: existing.id } : addModelContext(patch);
}

function addModelContext(patch: Patch): Reference {
  const { step, writer } = patch;
  const axes = writer.share('IfcAxis2Placement3D', writer.share('IfcCartesianPoint', ZERO), null, null);
  const context = writer.share(
    'IfcGeometricRepresentationContext',
    null,
    'Model',
    integer(3),
    PRECISION,
    axes,
    null,
  );
  const project = step.firstOfType('IfcProject');
  if (project) {
    const others = referencesTo(asIds(project.values[IfcProject.RepresentationContexts]));
    patch.setAttribute(project.id, IfcProject.RepresentationContexts, [...others, context]);
  }
  return context;
}
