import { defineFeature } from '../../registry/feature';

/** Keeps one review with a set of models through all their versions, and lists those projects. */
export const projects = defineFeature({ ui: () => import('./ui') });
