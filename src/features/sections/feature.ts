import { defineFeature } from '../../registry/feature';

/** Cuts the building open with section planes and a section box. */
export const sections = defineFeature({ ui: () => import('./ui') });
