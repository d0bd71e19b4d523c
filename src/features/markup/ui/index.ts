import type { FeatureContext } from '../../../registry/feature-context';
import type { FeatureUi } from '../../../registry/feature-ui';
import { ICONS } from '../../../ui/icons';
import { markupStateOf } from './markup-state';
import { NoteTool } from './note-tool';
import { markupPanel } from './panel';
import { SketchTool } from './sketch-tool';
import { noteRows, sketchRows } from './tool-options';

export { markupHandles } from './handles';
export { listOrInvitation, markupItem } from './markup-list';
export { MarkupState, markupStateOf } from './markup-state';

export function createUi(context: FeatureContext): FeatureUi {
  const noteTool = new NoteTool(context.workspace);
  const sketchTool = new SketchTool(context.workspace);
  return {
    tools: [
      {
        name: 'note',
        tool: noteTool,
        button: {
          label: 'Note',
          icon: ICONS.note,
          shortcut: 'N',
          role: 'commenter',
          simple: { label: 'Comment', order: 30 },
        },
        panel: 'markup',
        options: () => noteRows(noteTool),
      },
      {
        name: 'draw',
        tool: sketchTool,
        button: { label: 'Draw', icon: ICONS.draw, shortcut: 'K', role: 'commenter' },
        panel: 'markup',
        options: () => sketchRows(sketchTool),
      },
    ],
    panels: [
      {
        name: 'markup',
        panel: markupPanel(context, noteTool),
        tab: { group: 'lists', order: 20 },
        menuOrder: 100,
        simpleOrder: 30,
      },
    ],
    overlay: { annotations: markupStateOf(context).drawn },
  };
}
