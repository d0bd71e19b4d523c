import { defineFeature } from '../../registry/feature';

export const changes = defineFeature({ ui: () => import('./ui') });
