import type { Panel, Row } from '../../src/panels/description';
import type { Panels } from '../../src/panels/panels';

/** What the headset's menu offers. History has its buttons over every page. */
export function pagesOf({ tools, toolOptions, pages, files }: Panels): Panel[] {
  const toolRows = (): Row[] => [
    ...tools.rows().filter((row) => !('label' in row && row.label === 'History')),
    ...toolOptions.rows(),
  ];
  return [
    { ...tools, rows: toolRows },
    ...Object.values(pages),
    { ...files.open, rows: () => Object.values(files).flatMap((panel) => panel.rows()) },
  ];
}
