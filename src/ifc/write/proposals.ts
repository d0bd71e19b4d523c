import { type Axes, axesInto, WORLD_AXES } from '../../geometry/math/axes';
import { scale } from '../../geometry/math/vector';
import type { Solid } from '../../geometry/mesh/solid';
import type { Rgba } from '../body';
import { worldAxes } from '../placement';
import type { Schema } from '../source/parse-ifc-source';
import { asId, item, type Reference, type StepValue } from '../step/values';
import { metresPerUnit } from '../units';
import { subContext } from './contexts';
import { contain, markAsOurs } from './new-product';
import { ownerHistory, type Provenance } from './owner-history';
import type { Patch } from './patch';
import { addAxes, addSolid } from './solids';

export type ProposalClass = 'IfcBuildingElementProxy' | 'IfcWall' | 'IfcPipeSegment' | 'IfcDuctSegment';

/** In metres. */
export interface NewProposal extends Provenance {
  readonly globalId: string;
  readonly className: ProposalClass;
  readonly name: string;
  readonly axes: Axes;
  /** Within those axes. */
  readonly solids: readonly Solid[];
  readonly color: Rgba;
  readonly container: number | undefined;
}

/** Returns the product's record number. */
export function writeProposal(patch: Patch, schema: Schema, proposal: NewProposal): number {
  const { records, step } = patch;
  const { globalId, className, solids, container } = proposal;
  const perMetre = 1 / metresPerUnit(step);
  const history = ownerHistory(patch, proposal);

  const style = addStyle(patch, schema, proposal.color);
  const items = solids.map((solid) => addSolid(patch, solid, perMetre));
  for (const solid of items) records.add('IfcStyledItem', solid, [style], null);
  const kind = solids[0]?.kind === 'sphere' ? 'CSG' : 'SweptSolid';
  const body = records.add('IfcShapeRepresentation', subContext(patch, 'Body'), 'Body', kind, items);

  const storeyPlacement = asId(step.record(container)?.values[5]);
  const storeyAxes = storeyPlacement === undefined ? undefined : worldAxes(step, storeyPlacement);
  const axes = { ...proposal.axes, origin: scale(proposal.axes.origin, perMetre) };
  const placement = records.add(
    'IfcLocalPlacement',
    storeyAxes ? { ref: storeyPlacement! } : null,
    addAxes(patch, axesInto(storeyAxes ?? WORLD_AXES, axes)),
  );

  // IFC2X3 has one class for pipes and ducts, and of these only its proxy has a ninth attribute.
  const isOld = schema === 'IFC2X3';
  const type = isOld && className.endsWith('Segment') ? 'IfcFlowSegment' : className;
  const ninth: StepValue[] = !isOld || className === 'IfcBuildingElementProxy' ? [null] : [];
  const shape = records.add('IfcProductDefinitionShape', null, null, [body]);
  const product = records.add(
    type,
    globalId,
    history,
    proposal.name,
    null,
    'Proposal',
    placement,
    shape,
    null,
    ...ninth,
  );
  markAsOurs(patch, product, globalId, history, { name: 'Sitewalk_Proposal', version: 1 });
  contain(patch, product, globalId, history, container);
  return product.ref;
}

function addStyle({ records }: Patch, schema: Schema, [red, green, blue, opacity]: Rgba): Reference {
  const colour = records.share('IfcColourRgb', null, red, green, blue);
  const unset = Array<null>(6).fill(null);
  const rendering = records.share(
    'IfcSurfaceStyleRendering',
    colour,
    1 - opacity,
    ...unset,
    item('NOTDEFINED'),
  );
  const style = records.share('IfcSurfaceStyle', 'Proposal', item('BOTH'), [rendering]);
  return schema === 'IFC2X3' ? records.share('IfcPresentationStyleAssignment', [style]) : style;
}
