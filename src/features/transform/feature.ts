import { defineFeature } from '../../registry/feature';

export const transform = defineFeature({ ui: () => import('./ui') });
