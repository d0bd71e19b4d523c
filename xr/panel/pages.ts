import type { NonEmpty } from '../../src/geometry/math/lists';
import type { UiRegistry } from '../../src/registry/ui-registry';
import type { Panel, Row } from '../../src/ui/panel';

/** Gives the pages of the headset's menu, with the tools first. Undo and redo are left out, since the header has them. */
export function headsetPages(ui: UiRegistry): NonEmpty<Panel> {
  const tools = ui.panel('tools');
  const toolRows = (): Row[] => [
    ...tools.rows().filter((row) => !('label' in row && row.label === 'History')),
    ...ui.panel('toolOptions').rows(),
  ];
  return [{ ...tools, rows: toolRows }, ...ui.menuPanels()];
}
