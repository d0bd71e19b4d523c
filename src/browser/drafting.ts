export { createDrafting } from '../panels/drafting';
export { PaperView } from '../scene/paper-view';
export { ProjectionThread } from './projection-thread';
