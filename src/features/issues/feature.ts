import { defineFeature } from '../../registry/feature';
import { ISSUE_COMMANDS } from './commands';
import { ISSUE_RECORDS } from './records';

export const issues = defineFeature({
  records: ISSUE_RECORDS,
  commands: ISSUE_COMMANDS,
  ui: () => import('./ui'),
});
