import { defineFeature } from '../../registry/feature';

export const visibility = defineFeature({ ui: () => import('./ui') });
