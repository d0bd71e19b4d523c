import { defineFeature } from '../../registry/feature';

export const collaboration = defineFeature({ ui: () => import('./ui') });
