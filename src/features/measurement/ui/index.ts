import type { FeatureContext } from '../../../registry/feature-context';
import type { FeatureUi } from '../../../registry/feature-ui';
import { ICONS } from '../../../ui/icons';
import { markupStateOf } from '../../markup/ui';
import { measurementsTable } from '../export';
import { measurementsPanel } from './panel';
import { MeasureTool } from './tool';
import { lockActions, measureRows } from './tool-options';

export function createUi(context: FeatureContext): FeatureUi {
  const { workspace, toolbox, exporter } = context;
  const tool = new MeasureTool(workspace);
  const table = () => measurementsTable(markupStateOf(context).all.value, workspace.settings.units.value);
  return {
    tools: [
      {
        name: 'measure',
        tool,
        button: { label: 'Measure', icon: ICONS.measure, shortcut: 'M', role: 'commenter' },
        panel: 'measurements',
        options: () => measureRows(tool, context),
      },
    ],
    panels: [
      {
        name: 'measurements',
        panel: measurementsPanel(context),
        tab: { group: 'lists', order: 10 },
        menuOrder: 90,
      },
    ],
    shortcuts: { Editing: () => lockActions(tool, toolbox) },
    csvExport: () => exporter.table({ label: 'Measurements' }, 'measurements', table),
  };
}
