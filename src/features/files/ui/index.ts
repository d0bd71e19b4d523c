import type { FeatureContext } from '../../../registry/feature-context';
import type { FeatureUi } from '../../../registry/feature-ui';
import { filesPanel } from './files-panel';
import { recentPanel } from './recent-panel';
import { reportPanel } from './report-panel';

export { adoptContextModels, missingContextModels, removeContextModel } from './context-models';
export type { ModelLibrary, RecentFile } from './model-library';
export { recentPanel } from './recent-panel';

export function createUi({ workspace, platform }: FeatureContext): FeatureUi {
  const openModels = filesPanel(workspace, platform.library);
  const report = reportPanel(workspace);
  // The headset has all three on one page.
  const parts = [openModels, recentPanel(platform.library), report];
  const combined = { ...openModels, rows: () => parts.flatMap((part) => part.rows()) };
  return {
    panels: [
      { name: 'openModels', panel: openModels },
      { name: 'loadReport', panel: report },
      { name: 'files', panel: combined, menuOrder: 200 },
    ],
  };
}
