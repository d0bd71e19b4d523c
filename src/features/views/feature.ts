import { defineFeature } from '../../registry/feature';
import { VIEW_COMMANDS } from './commands';
import { viewRecord } from './record';

export const views = defineFeature({
  records: [viewRecord],
  commands: VIEW_COMMANDS,
  ui: () => import('./ui'),
});
