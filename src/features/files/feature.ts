import { defineFeature } from '../../registry/feature';
import { contextRecord } from './record';

/** Lists the open and recent models with their load reports, and keeps glTF context models with the review. */
export const files = defineFeature({ records: [contextRecord], ui: () => import('./ui') });
