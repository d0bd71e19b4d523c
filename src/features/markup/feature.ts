import { defineFeature } from '../../registry/feature';
import { MARKUP_COMMANDS } from './commands';
import { markupsToIfc } from './export';
import { noteRecord } from './note';
import { sketchRecord } from './sketch';
import { markupsInFile } from './stored-in-ifc';

/** Notes and sketches, and what every markup shares: drawing, picking, moving points and IFC annotations. */
export const markup = defineFeature({
  records: [noteRecord, sketchRecord],
  commands: MARKUP_COMMANDS,
  imports: { ifc: (model, registry) => markupsInFile(model, registry).map(({ record }) => record) },
  exports: { ifc: markupsToIfc },
  ui: () => import('./ui'),
});
