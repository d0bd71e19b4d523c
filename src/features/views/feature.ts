import { defineFeature } from '../../registry/feature';
import { VIEW_COMMANDS } from './commands';
import { viewRecord } from './record';

/** Saves and restores views, and takes a person to storeys, spaces and points on a minimap. */
export const views = defineFeature({
  records: [viewRecord],
  commands: VIEW_COMMANDS,
  ui: () => import('./ui'),
});
