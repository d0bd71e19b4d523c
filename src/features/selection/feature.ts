import { defineFeature } from '../../registry/feature';

/** Selects elements by a click, a rectangle or a sweep, and widens or isolates the selection. */
export const selection = defineFeature({ ui: () => import('./ui') });
