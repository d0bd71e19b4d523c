import { type Axes, axesToLocal, WORLD_AXES } from '../../geometry/math/axes';
import { scale } from '../../geometry/math/vector';
import type { Rgba } from '../body';
import { worldAxes } from '../placement';
import { IfcProduct } from '../schemas/attribute-indices';
import type { IfcSchema } from '../schemas/schema';
import { asId, enumeration, type Reference, type StepValue } from '../step/values';
import { metresPerUnit } from '../units';
import { subContext } from './contexts';
import type { NewProposal } from './edits';
import { addToSpatialStructure, addVersionedPropertySet } from './new-product';
import { ownerHistory } from './owner-history';
import type { Patch } from './patch';
import { addAxes, addSolid } from './solids';

/** Returns the new product's express id. */
export function writeProposal(patch: Patch, schema: IfcSchema, proposal: NewProposal): number {
  const { writer, step } = patch;
  const { globalId, className, name, container } = proposal;
  const unitsPerMetre = 1 / metresPerUnit(step);
  const history = ownerHistory(patch, proposal);
  const body = addBody(patch, schema, proposal, unitsPerMetre);
  const axes = { ...proposal.axes, origin: scale(proposal.axes.origin, unitsPerMetre) };
  const placement = addPlacement(patch, axes, container);
  const shape = writer.add('IfcProductDefinitionShape', null, null, [body]);

  // IFC2X3 has one class for pipes and ducts, and of these classes only its proxy has a ninth attribute.
  const isIfc2x3 = schema === 'IFC2X3';
  const type = isIfc2x3 && className.endsWith('Segment') ? 'IfcFlowSegment' : className;
  const attributes: StepValue[] = [globalId, history, name, null, 'Proposal', placement, shape, null];
  if (!isIfc2x3 || className === 'IfcBuildingElementProxy') attributes.push(null);
  const product = writer.add(type, ...attributes);
  addVersionedPropertySet(patch, product, globalId, history, { name: 'Sitewalk_Proposal', version: 1 });
  addToSpatialStructure(patch, product, globalId, history, container);
  return product.ref;
}

function addBody(
  patch: Patch,
  schema: IfcSchema,
  { solids, color }: NewProposal,
  unitsPerMetre: number,
): Reference {
  const { writer } = patch;
  const style = addStyle(patch, schema, color);
  const items = solids.map((solid) => addSolid(patch, solid, unitsPerMetre));
  for (const solid of items) writer.add('IfcStyledItem', solid, [style], null);
  const representationType = solids[0]?.kind === 'sphere' ? 'CSG' : 'SweptSolid';
  return writer.add('IfcShapeRepresentation', subContext(patch, 'Body'), 'Body', representationType, items);
}

/** The placement is relative to the container's, where that can be worked out. `axes` are in the file's units. */
function addPlacement(patch: Patch, axes: Axes, container: number | undefined): Reference {
  const parentId = asId(patch.step.instance(container)?.values[IfcProduct.ObjectPlacement]);
  const parentAxes = worldAxes(patch.step, parentId);
  const parent = parentId !== undefined && parentAxes ? { ref: parentId } : null;
  const relative = addAxes(patch, axesToLocal(parentAxes ?? WORLD_AXES, axes));
  return patch.writer.add('IfcLocalPlacement', parent, relative);
}

function addStyle({ writer }: Patch, schema: IfcSchema, [red, green, blue, opacity]: Rgba): Reference {
  const colour = writer.share('IfcColourRgb', null, red, green, blue);
  const unset = Array<null>(6).fill(null);
  const rendering = writer.share(
    'IfcSurfaceStyleRendering',
    colour,
    1 - opacity,
    ...unset,
    enumeration('NOTDEFINED'),
  );
  const style = writer.share('IfcSurfaceStyle', 'Proposal', enumeration('BOTH'), [rendering]);
  return schema === 'IFC2X3' ? writer.share('IfcPresentationStyleAssignment', [style]) : style;
}
