import type { FeatureContext } from '../../../registry/feature-context';
import type { FeatureUi } from '../../../registry/feature-ui';
import { filesPanel, recentPanel } from './files-panel';
import { reportPanel } from './report-panel';

export { dropContext, missingContext, takeInContext } from './context-models';
export { recentPanel } from './files-panel';
export type { ModelLibrary, RecentFile } from './model-library';

export function createUi({ workspace, platform }: FeatureContext): FeatureUi {
  const open = filesPanel(workspace, platform.library);
  const report = reportPanel(workspace);
  const parts = [open, recentPanel(platform.library), report];
  return {
    panels: [
      { name: 'openModels', panel: open },
      { name: 'loadReport', panel: report },
      // The headset has all three on one page.
      { name: 'files', panel: { ...open, rows: () => parts.flatMap((part) => part.rows()) }, menuOrder: 200 },
    ],
  };
}
