export { newView, VIEW_EXPECTATIONS } from './commands';
export { findComponents } from './components';
export {
  type Component,
  type SavedView,
  type StoredPicture,
  viewSettings,
  type ViewSettings,
} from './record';
