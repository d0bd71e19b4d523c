import { signal, type Signal } from '@preact/signals-core';
import type { SaveState } from '../review/autosave';
import { changesPanel } from './changes-panel';
import { colourPanel } from './colour-panel';
import type { PanelContext } from './context';
import type { Panel, Row } from './description';
import type { Drafting } from './drafting';
import { editPanel } from './edit-panel';
import { exportPanel } from './export-panel';
import { Exporter } from './exporter';
import { filesPanel, recentPanel } from './files-panel';
import { ICONS } from './icons';
import { IssueFilter } from './issue-filter';
import { issuesPanel } from './issues-panel';
import { markupPanel, measurementsPanel } from './markup-panels';
import { peoplePanel } from './people-panel';
import { propertiesPanel } from './properties-panel';
import { reportPanel } from './report-panel';
import { sectionsPanel } from './sections-panel';
import { selectionPanel } from './selection-panel';
import { settingsPanel } from './settings-panel';
import { tablePanel } from './table-panel';
import { toolOptionsPanel } from './tool-options-panel';
import { toolsPanel } from './tools-panel';
import { captionPanel, toursPanel } from './tours-panel';
import { treePanel } from './tree-panel';
import { viewsPanel } from './views-panel';
import { visibilityPanel } from './visibility-panel';

type PageName =
  | 'tree'
  | 'table'
  | 'properties'
  | 'edit'
  | 'selection'
  | 'visibility'
  | 'colour'
  | 'sections'
  | 'measurements'
  | 'markup'
  | 'issues'
  | 'changes'
  | 'views'
  | 'tours'
  | 'people'
  | 'drawings'
  | 'sheets'
  | 'export'
  | 'settings';

export interface Panels {
  readonly tools: Panel;
  readonly toolOptions: Panel;
  readonly caption: Panel;
  /** By plugins. */
  readonly added: Signal<readonly Panel[]>;
  /** The two halves of the People page. */
  readonly walkthrough: Readonly<Record<'people' | 'invitation', Panel>>;
  /** Each of these has a place on the page and in the headset's menu. */
  readonly pages: Readonly<Record<PageName, Panel>>;
  /** These share one page in the headset. */
  readonly files: Readonly<Record<'open' | 'recent' | 'report', Panel>>;
}

export function createPanels(context: PanelContext): Panels {
  const { toolbox } = context;
  const exporter = new Exporter(context);
  const filter = new IssueFilter();
  const table = tablePanel(context, exporter);
  const drafted = (part: keyof Drafting['rows']) => (): readonly Row[] =>
    context.wantDrafting()?.rows[part]() ?? [{ kind: 'text', text: 'Loading…' }];
  return {
    tools: toolsPanel(toolbox),
    toolOptions: toolOptionsPanel(toolbox, {
      annotate: drafted('annotate'),
      frame: drafted('frame'),
    }),
    added: signal([]),
    caption: captionPanel(toolbox.workspace),
    walkthrough: {
      people: peoplePanel(context, 'peopleRows'),
      invitation: peoplePanel(context, 'invitationRows'),
    },
    pages: {
      tree: treePanel(context),
      table,
      properties: propertiesPanel(context),
      edit: editPanel(toolbox),
      selection: selectionPanel(context),
      visibility: visibilityPanel(toolbox),
      colour: colourPanel(toolbox.workspace),
      sections: sectionsPanel(toolbox),
      measurements: measurementsPanel(context),
      markup: markupPanel(context),
      issues: issuesPanel(toolbox, filter),
      changes: changesPanel(context),
      views: viewsPanel(toolbox),
      tours: toursPanel(context, exporter),
      people: peoplePanel(context, 'peopleRows', 'invitationRows'),
      drawings: { title: 'Drawings', icon: ICONS.drawings, rows: drafted('drawings') },
      sheets: { title: 'Sheets', icon: ICONS.sheets, rows: drafted('sheets') },
      export: exportPanel(context, { exporter, filter, table, drawingRows: drafted('exports') }),
      settings: settingsPanel(toolbox.workspace),
    },
    files: {
      open: filesPanel(context),
      recent: recentPanel(context.library),
      report: reportPanel(toolbox.workspace),
    },
  };
}

/** What the simple interface keeps. */
export const guestPages = ({ pages, added }: Panels): Panel[] => [
  pages.tours,
  pages.views,
  pages.markup,
  pages.properties,
  ...added.value,
];

export function describeSaveState(state: SaveState): string {
  if (state.kind === 'failed') return `Not saved: ${state.cause}`;
  return state.kind === 'saving' ? 'Saving…' : `Saved ${state.place ?? 'in this browser'}`;
}
