import { defineFeature } from '../../registry/feature';

/** Lets a person set their name, units and eye height, and how they move and type in a headset. */
export const settings = defineFeature({ ui: () => import('./ui') });
