import { defineFeature } from '../../registry/feature';
import { tourCommand } from './commands';
import { tourRecord } from './record';

export const tours = defineFeature({
  records: [tourRecord],
  commands: [tourCommand],
  ui: () => import('./ui'),
});
