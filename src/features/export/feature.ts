import { defineFeature } from '../../registry/feature';

export const exportPanel = defineFeature({ ui: () => import('./ui') });
