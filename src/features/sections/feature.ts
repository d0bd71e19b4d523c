import { defineFeature } from '../../registry/feature';

export const sections = defineFeature({ ui: () => import('./ui') });
