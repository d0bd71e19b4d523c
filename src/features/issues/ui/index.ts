import type { FeatureContext } from '../../../registry/feature-context';
import type { FeatureUi } from '../../../registry/feature-ui';
import { ICONS } from '../../../ui/icons';
import { issueExportRows } from './export-actions';
import { issuesPanel } from './panel';
import { issueToolOf } from './tool';
import { issueRows } from './tool-options';

export { importBcf } from './import-bcf';
export { issueStateOf } from './issue-state';

export function createUi(context: FeatureContext): FeatureUi {
  const tool = issueToolOf(context);
  return {
    tools: [
      {
        name: 'issue',
        tool,
        button: { label: 'Issue', icon: ICONS.issue, shortcut: 'U', role: 'commenter' },
        options: () => issueRows(tool, context.workspace),
      },
    ],
    panels: [
      { name: 'issues', panel: issuesPanel(context), tab: { group: 'browse', order: 50 }, menuOrder: 110 },
    ],
    exportSection: { order: 20, rows: () => issueExportRows(context) },
  };
}
