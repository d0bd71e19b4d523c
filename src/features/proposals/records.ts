import * as z from 'zod/mini';
import { InputError } from '../../ifc/input-error';
import { editRecord } from '../../review/edits/records';
import type { Replay } from '../../review/edits/replay';
import { splitKey } from '../../review/element-keys';
import type { RecordDefinition } from '../../review/record-definition';
import { recordSchema } from '../../review/record-schema';
import type { Edit, RecordOf } from '../../review/records';
import { color, elementKeys, opacity } from '../../review/values';
import { Proposal, PROPOSAL_LOOK, proposalIn } from './proposal';
import { proposedShape, type ProposedShape, shapeKind, solidsOf } from './shapes';

const proposal = recordSchema('proposal', { elements: elementKeys, shape: proposedShape, name: z.string() });
const reshape = recordSchema('reshape', { elements: elementKeys, shape: proposedShape });
const paint = recordSchema('paint', {
  elements: elementKeys,
  color: z.optional(color),
  opacity: z.optional(opacity),
});

declare module '../../review/records' {
  interface EditTypes {
    proposal: z.infer<typeof proposal>;
    reshape: z.infer<typeof reshape>;
    paint: z.infer<typeof paint>;
  }
}

/** The key is empty for a record that came from a file and names no element. */
const proposalKeyOf = (edit: RecordOf<'proposal' | 'reshape'>): string => edit.elements[0] ?? '';

/** A shape that came from a file has not been through the commands' checks. */
function makesSolid(shape: ProposedShape): boolean {
  try {
    return solidsOf(shape).solids.length > 0;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function replayProposal(edit: RecordOf<'proposal'>, replay: Replay): void {
  const { shape, name } = edit;
  if (!makesSolid(shape)) {
    replay.fail(edit, proposalKeyOf(edit));
    return;
  }
  const geometry = new Proposal(shape, PROPOSAL_LOOK.color, PROPOSAL_LOOK.opacity);
  replay.addGenerated(edit, shapeKind(shape.kind).ifcClass, name, geometry);
}

function changeProposals(edit: Edit, replay: Replay, change: (earlier: Proposal) => Proposal): void {
  replay.updateTargets(edit, (state) => {
    const earlier = proposalIn(state);
    return earlier ? { generated: change(earlier) } : {};
  });
}

function replayReshape(edit: RecordOf<'reshape'>, replay: Replay): void {
  if (!makesSolid(edit.shape)) {
    replay.fail(edit, proposalKeyOf(edit));
    return;
  }
  changeProposals(edit, replay, (earlier) => new Proposal(edit.shape, earlier.color, earlier.opacity));
}

function replayPaint(edit: RecordOf<'paint'>, replay: Replay): void {
  changeProposals(
    edit,
    replay,
    (earlier) => new Proposal(earlier.shape, edit.color ?? earlier.color, edit.opacity ?? earlier.opacity),
  );
}

export const PROPOSAL_RECORDS: readonly RecordDefinition[] = [
  {
    ...editRecord(proposal, replayProposal),
    addedIds: (edit: RecordOf<'proposal'>) => [splitKey(proposalKeyOf(edit))[1]],
  },
  editRecord(reshape, replayReshape),
  editRecord(paint, replayPaint),
];
