import { defineFeature } from '../../registry/feature';

export const selection = defineFeature({ ui: () => import('./ui') });
