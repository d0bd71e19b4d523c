import { defineFeature } from '../../registry/feature';

/** Lists the edits of a review, to compare with the original and to revert. */
export const changes = defineFeature({ ui: () => import('./ui') });
