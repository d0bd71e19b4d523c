import { Deferred } from '../../../registry/deferred';
import { type FeatureContext, oncePerReview } from '../../../registry/feature-context';
import type { FeatureUi } from '../../../registry/feature-ui';
import { ICONS } from '../../../ui/icons';
import { deferredEditorOf } from '../../drawings/ui';

/** The sheets need the drawing editor, and like it are fetched only when they are wanted. */
export const deferredSheetsOf = oncePerReview(
  (context) =>
    new Deferred('Sheets', context.platform, async () => {
      const [editorUi, { startSheets }] = await Promise.all([
        deferredEditorOf(context).load(),
        import('./start-sheets'),
      ]);
      return editorUi && startSheets(context, editorUi);
    }),
);

export function createUi(context: FeatureContext): FeatureUi {
  const deferred = deferredSheetsOf(context);
  const panel = { title: 'Sheets', icon: ICONS.sheets, rows: () => deferred.rows((loaded) => loaded.rows()) };
  // A drawing can be put on a sheet as soon as the editor is there.
  const dispose = deferredEditorOf(context).current.subscribe((editorUi) => {
    if (editorUi) void deferred.load();
  });
  return {
    panels: [{ name: 'sheets', panel, tab: { group: 'browse', order: 70 }, menuOrder: 170 }],
    dispose,
  };
}
