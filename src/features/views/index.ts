export { elementsFor, newView, VIEW_EXPECTATIONS } from './commands';
export { base64, type Component, type SavedView, viewSettings, type ViewSettings } from './record';
