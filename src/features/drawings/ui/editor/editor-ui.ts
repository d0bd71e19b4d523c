import type { FeatureContext } from '../../../../registry/feature-context';
import type { Panel } from '../../../../ui/panel';
import { sectionToolOf } from '../../../sections/ui';
import type { Projector } from '../../projection/projected-view';
import { DrawingEditor } from './drawing-editor';
import { DrawingExports } from './export-actions';
import { drawingsPanel } from './panel/drawings-panel';
import { annotateOptionRows } from './tools/annotate-options';
import { AnnotateTool } from './tools/annotate-tool';
import { frameOptionRows } from './tools/frame-options';
import { FrameTool } from './tools/frame-tool';

/** The editor with its panel and exports. */
export interface EditorUi {
  readonly editor: DrawingEditor;
  readonly exports: DrawingExports;
  readonly panel: Panel;
}

/** Makes the editor, and adds its tools and its paper to the interface. */
export function startEditor(context: FeatureContext, project: Projector): EditorUi {
  const editor = new DrawingEditor(context.toolbox, project);
  const exports = new DrawingExports(context, editor);
  const annotateTool = new AnnotateTool(editor);
  const frameTool = new FrameTool(editor);
  context.ui.add({
    tools: [
      {
        name: 'annotate',
        tool: annotateTool,
        options: () => annotateOptionRows(annotateTool, editor, exports),
      },
      { name: 'frame', tool: frameTool, options: () => frameOptionRows(frameTool, editor) },
    ],
    overlay: { paper: editor.paper },
    dispose: () => editor.dispose(),
  });
  return { editor, exports, panel: drawingsPanel(editor, exports, sectionToolOf(context)) };
}
