import type { FeatureContext } from '../../../registry/feature-context';
import type { FeatureUi } from '../../../registry/feature-ui';
import { ICONS } from '../../../ui/icons';
import type { Row } from '../../../ui/panel';
import { deferredEditorOf } from './deferred-editor';

export { deferredEditorOf } from './deferred-editor';

export function createUi(context: FeatureContext): FeatureUi {
  const deferred = deferredEditorOf(context);
  let hasPrepared = false;

  function panelRows(): readonly Row[] {
    // A worker that was cancelled, or could not be loaded, is started again only by the next job.
    if (!hasPrepared) context.platform.projector.prepare();
    hasPrepared = true;
    return deferred.rows(({ panel }) => panel.rows());
  }

  const exportRows = (): Row[] => [
    { kind: 'heading', text: 'Drawings', detail: 'the section plane, or the sheets' },
    ...deferred.rows(({ editor, exports }) => {
      const actions = [exports.cutButton()];
      const sheetProvider = editor.sheetProvider.value;
      if (sheetProvider) actions.push(sheetProvider.exportAllButton());
      return [{ kind: 'buttons', label: 'DXF', actions }];
    }),
  ];

  const panel = { title: 'Drawings', icon: ICONS.drawings, rows: panelRows };
  return {
    panels: [{ name: 'drawings', panel, tab: { group: 'browse', order: 60 }, menuOrder: 160 }],
    exportSection: { order: 30, rows: exportRows },
  };
}
