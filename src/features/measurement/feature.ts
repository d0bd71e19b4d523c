import { defineFeature } from '../../registry/feature';
import { measureCommand } from './commands';
import { measurementRecord } from './record';

/** A measurement is a markup, so the markup feature draws it and writes it to IFC. */
export const measurement = defineFeature({
  records: [measurementRecord],
  commands: [measureCommand],
  ui: () => import('./ui'),
});
