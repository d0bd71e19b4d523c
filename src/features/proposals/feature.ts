import { defineFeature } from '../../registry/feature';
import { PROPOSAL_COMMANDS } from './commands';
import { proposalsToIfc } from './export';
import { PROPOSAL_RECORDS } from './records';

export const proposals = defineFeature({
  records: PROPOSAL_RECORDS,
  commands: PROPOSAL_COMMANDS,
  exports: { ifc: proposalsToIfc },
  ui: () => import('./ui'),
});
