export { ALL_SHEETS, DrawingEditor } from './drawing-editor';
export type { EditorUi } from './editor-ui';
export { statusRows } from './status-rows';
