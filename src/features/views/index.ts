export { newView, VIEW_EXPECTATIONS } from './commands';
export { findComponents } from './components';
export { base64, type Component, type SavedView, viewSettings, type ViewSettings } from './record';
