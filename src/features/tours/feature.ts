import { defineFeature } from '../../registry/feature';
import { tourCommand } from './commands';
import { tourRecord } from './record';

/** Puts saved views in a sequence with captions, and leads a person through it. */
export const tours = defineFeature({
  records: [tourRecord],
  commands: [tourCommand],
  ui: () => import('./ui'),
});
