import { containerOf, provenanceOf } from '../../formats/ifc/new-products';
import { axesToLocal, WORLD_AXES } from '../../geometry/math/axes';
import { rgba } from '../../ifc/body';
import type { IfcEdits, NewProposal } from '../../ifc/write/edits';
import type { IfcExportContext } from '../../review/registry';
import { proposalIn } from './proposal';
import { shapeKind, solidsOf } from './shapes';

export function proposalsToIfc({ model, revision }: IfcExportContext): Partial<IfcEdits> {
  const proposals = [...revision.states].flatMap(([element, state]): NewProposal[] => {
    const proposal = proposalIn(state);
    if (!proposal || !state.addedBy || state.isDeleted || element.model !== model) return [];
    const { axes, solids } = solidsOf(proposal.shape);
    return [
      {
        globalId: element.globalId,
        className: shapeKind(proposal.shape.kind).ifcClass,
        name: revision.nameOf(element),
        axes: axesToLocal(model.placement ?? WORLD_AXES, axes),
        solids,
        color: rgba(proposal.color, proposal.opacity),
        container: containerOf(model, revision.storeyOf(element)),
        ...provenanceOf(state.addedBy),
      },
    ];
  });
  return { proposals };
}
