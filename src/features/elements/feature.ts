import { defineFeature } from '../../registry/feature';

export const elements = defineFeature({ ui: () => import('./ui') });
