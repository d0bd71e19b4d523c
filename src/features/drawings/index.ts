export type { DrawingInputs } from './drawing-inputs';
export { fitVolumeToCut, fitVolumeToStorey } from './fit-volume';
export { layerOf } from './layers';
export { type ProjectedView, type Projector, projectView } from './projection/projected-view';
export { type Drawing, drawingOf, drawingsIn, type Viewport } from './records';
export { createdId, upsertCommand } from './upsert-command';
export { sizeOnPaper, viewportItems, viewportPlacement } from './viewports';
export { writeDrawing } from './write-drawing';
