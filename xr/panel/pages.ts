import type { UiRegistry } from '../../src/registry/ui-registry';
import type { Panel, Row } from '../../src/ui/panel';

/** The pages of the headset's menu, with the tools first. History has its buttons over every page. */
export function pagesOf(ui: UiRegistry): Panel[] {
  const tools = ui.panel('tools');
  const toolRows = (): Row[] => [
    ...tools.rows().filter((row) => !('label' in row && row.label === 'History')),
    ...ui.panel('toolOptions').rows(),
  ];
  return [{ ...tools, rows: toolRows }, ...ui.menuPanels()];
}
