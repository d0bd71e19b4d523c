import type { FeatureContext } from '../../../registry/feature-context';
import type { FeatureUi } from '../../../registry/feature-ui';
import { changesPanel } from './panel';
import { changesTable } from './table';

export { describeEdit } from './describe-edit';

export function createUi(context: FeatureContext): FeatureUi {
  return {
    panels: [{ name: 'changes', panel: changesPanel(context), menuOrder: 120 }],
    csvExport: () =>
      context.exporter.table({ label: 'Changes' }, 'changes', () => changesTable(context.workspace)),
  };
}
