import { defineFeature } from '../../registry/feature';
import { ISSUE_COMMANDS } from './commands';
import { ISSUE_RECORDS } from './records';

/** Records issues with their viewpoints and comments, and exchanges them as BCF topics and PDF reports. */
export const issues = defineFeature({
  records: ISSUE_RECORDS,
  commands: ISSUE_COMMANDS,
  ui: () => import('./ui'),
});
