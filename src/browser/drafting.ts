export { createDrafting } from '../panels/drafting';
export { PaperView } from '../scene/paper-view';
export { projectAside } from './project-aside';
