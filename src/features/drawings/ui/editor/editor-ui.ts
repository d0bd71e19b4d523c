import type { FeatureContext } from '../../../../registry/feature-context';
import type { Panel } from '../../../../ui/panel';
import { sectionToolOf } from '../../../sections/ui';
import type { Projector } from '../../projection/projected-view';
import { annotateRows, frameRows } from './annotate-rows';
import { DrawingEditor } from './drawing-editor';
import { drawingsPanel } from './drawings-panel';
import { DrawingExports } from './export-actions';

/** The editor with its panel and exports. */
export interface EditorUi {
  readonly editor: DrawingEditor;
  readonly exports: DrawingExports;
  readonly panel: Panel;
}

/** Makes the editor, and adds its tools and its paper to the interface. */
export function startEditor(context: FeatureContext, project: Projector): EditorUi {
  const editor = new DrawingEditor(context.toolbox, project);
  const exports = new DrawingExports(context, editor, context.exporter);
  context.ui.add({
    tools: [
      { name: 'annotate', tool: editor.annotate, options: () => annotateRows(editor, exports) },
      { name: 'frame', tool: editor.frame, options: () => frameRows(editor) },
    ],
    overlay: { paper: editor.paper },
    dispose: () => editor.close(),
  });
  return { editor, exports, panel: drawingsPanel(editor, exports, sectionToolOf(context)) };
}
