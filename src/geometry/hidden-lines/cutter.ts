export type { ProjectedCut } from './cut-collector'; // MOVED
