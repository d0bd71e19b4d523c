import type { SaveState } from '../review/autosave';
import { changesPanel } from './changes-panel';
import { colourPanel } from './colour-panel';
import type { PanelContext } from './context';
import type { Panel } from './description';
import { editPanel } from './edit-panel';
import { exportPanel } from './export-panel';
import { filesPanel, recentPanel } from './files-panel';
import { propertiesPanel } from './properties-panel';
import { reportPanel } from './report-panel';
import { reviewPanel } from './review-panel';
import { selectionPanel } from './selection-panel';
import { tablePanel } from './table-panel';
import { toolOptionsPanel } from './tool-options-panel';
import { toolsPanel } from './tools-panel';
import { treePanel } from './tree-panel';

type PageName =
  'edit' | 'selection' | 'properties' | 'tree' | 'table' | 'colour' | 'changes' | 'review' | 'export';

export interface Panels {
  readonly tools: Panel;
  readonly toolOptions: Panel;
  /** Each of these has a place on the page and a tab in the headset. */
  readonly pages: Readonly<Record<PageName, Panel>>;
  /** These share one tab in the headset. */
  readonly files: Readonly<Record<'open' | 'recent' | 'report', Panel>>;
}

export function createPanels(context: PanelContext): Panels {
  return {
    tools: toolsPanel(context.toolbox),
    toolOptions: toolOptionsPanel(context.toolbox),
    pages: {
      edit: editPanel(context.toolbox),
      selection: selectionPanel(context),
      properties: propertiesPanel(context),
      tree: treePanel(context),
      table: tablePanel(context),
      colour: colourPanel(context.toolbox.workspace),
      changes: changesPanel(context),
      review: reviewPanel(context),
      export: exportPanel(context),
    },
    files: {
      open: filesPanel(context),
      recent: recentPanel(context.library),
      report: reportPanel(context.toolbox.workspace),
    },
  };
}

export function describeSaveState(state: SaveState): string {
  if (state.kind === 'failed') return `Not saved: ${state.cause}`;
  return state.kind === 'saving' ? 'Saving…' : 'Saved in this browser';
}
