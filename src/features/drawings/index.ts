export type { DrawingSources } from './drawing-items';
export { framingOfCut, framingOfStorey } from './framing';
export { layerOf } from './layers';
export { type ProjectedView, type Projector, projectView } from './projection/projected-view';
export { type Drawing, drawingOf, type Viewport } from './records';
export { upsertCommand } from './upsert-command';
export { placingOf, sizeOnPaper, viewportItems } from './viewports';
export { writeDrawing } from './write-drawing';
