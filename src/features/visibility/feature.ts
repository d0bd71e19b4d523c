import { defineFeature } from '../../registry/feature';

/** Hides, shows and isolates whole storeys and classes, and colours elements by a field or a highlight. */
export const visibility = defineFeature({ ui: () => import('./ui') });
