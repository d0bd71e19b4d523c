import { defineFeature } from '../../registry/feature';

/** Lets a person find elements in the spatial tree or by a search, and read and edit their properties. */
export const elements = defineFeature({ ui: () => import('./ui') });
