import { defineFeature } from '../../registry/feature';

export const settings = defineFeature({ ui: () => import('./ui') });
