import { defineFeature } from '../../registry/feature';
import { contextRecord } from './record';

export const files = defineFeature({ records: [contextRecord], ui: () => import('./ui') });
