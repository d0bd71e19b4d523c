import { defineFeature } from '../../registry/feature';

/** Moves, rotates, scales and otherwise edits the selection, with a gizmo or from a panel. */
export const transform = defineFeature({ ui: () => import('./ui') });
