import type { FeatureContext } from '../../../registry/feature-context';
import type { FeatureUi } from '../../../registry/feature-ui';
import { propertiesPanel } from './properties-panel';
import { searchPanel } from './search-panel';
import { treePanel } from './tree-panel';

export { askForName, askForNewProperty } from './property-prompts';

export function createUi(context: FeatureContext): FeatureUi {
  const search = searchPanel(context.workspace, context.exporter);
  return {
    panels: [
      {
        name: 'tree',
        panel: treePanel(context.workspace),
        tab: { group: 'browse', order: 10 },
        menuOrder: 10,
      },
      { name: 'search', panel: search, menuOrder: 20 },
      {
        name: 'properties',
        panel: propertiesPanel(context.workspace, context.platform),
        tab: { group: 'inspect', order: 10 },
        menuOrder: 30,
        simpleOrder: 40,
      },
    ],
    csvExport: () => search.exportAction('Elements'),
  };
}
