import { defineFeature } from '../../registry/feature';
import { DRAWING_COMMANDS } from './commands';
import { drawingsToIfc } from './export';
import { DRAWING_RECORDS } from './records';
import { drawingsStoredIn } from './stored-in-ifc';

export const drawings = defineFeature({
  records: Object.values(DRAWING_RECORDS),
  commands: DRAWING_COMMANDS,
  imports: { ifc: (model, registry) => drawingsStoredIn(model, registry).records },
  exports: { ifc: drawingsToIfc },
  ui: () => import('./ui'),
});
