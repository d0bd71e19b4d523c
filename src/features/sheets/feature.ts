import { defineFeature } from '../../registry/feature';
import { sheetCommand } from './commands';
import { sheetRecord } from './record';

export const sheets = defineFeature({
  records: [sheetRecord],
  commands: [sheetCommand],
  ui: () => import('./ui'),
});
