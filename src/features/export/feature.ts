import { defineFeature } from '../../registry/feature';

/** Saves the models, the view and the review as files, and gathers the exports of other features in one panel. */
export const exporting = defineFeature({ ui: () => import('./ui') });
