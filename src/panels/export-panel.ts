import { counted } from '../drawing/format';
import { BCF_VERSIONS } from '../exchange/bcf/values';
import { exportName } from '../exchange/file-names';
import type { Model } from '../model/model';
import { recordsOfType } from '../review/records';
import { REVIEW_EXTENSION, writeReviewFile } from '../review/review-file';
import type { PanelContext } from './context';
import type { Action, Panel, Row } from './description';
import type { DrawingExports } from './drawing-exports';
import type { Exporter } from './exporter';
import { ICONS } from './icons';
import type { IssueFilter } from './issue-filter';

export function exportPanel(
  context: PanelContext,
  exporter: Exporter,
  filter: IssueFilter,
  drawings: DrawingExports,
): Panel {
  const { workspace } = context.toolbox;
  const { models, review } = workspace;
  const nameFor = (what: string, extension: string, model = models[0]) =>
    exportName(model?.fileName ?? '', what, extension);

  function ifcRow(model: Model): Row {
    const label = models.length > 1 ? `Export ${model.fileName}` : 'Export IFC';
    const archive = nameFor('reviewed', 'ifczip', model);
    const actions = [
      exporter.button({ label, icon: ICONS.export }, nameFor('reviewed', 'ifc', model), async () => ({
        bytes: await context.exportIfc(model),
      })),
      exporter.button({ label: 'As .ifczip' }, archive, async () => ({
        bytes: await context.exportIfc(model, archive),
      })),
    ];
    return { kind: 'buttons', label: 'IFC', actions };
  }

  function issueButtons(): Action[] {
    const records = review.records.value;
    const [all, issues] = [recordsOfType(records, 'issue'), filter.in(records)];
    const unavailable = all.length > 0 ? undefined : 'There are no issues.';
    const archives = BCF_VERSIONS.map((version) =>
      exporter.button({ label: `BCF ${version}`, unavailable }, nameFor('issues', 'bcf'), async () => ({
        bytes: (await import('../exchange/bcf/write-bcf')).writeBcf(records, version),
      })),
    );
    const look = {
      label: 'PDF report',
      unavailable: unavailable ?? (issues.length > 0 ? undefined : 'The filter in Issues leaves none.'),
    };
    const report = exporter.button(look, nameFor('issues', 'pdf'), async () => {
      const [{ writeIssueReport }, lettering] = await Promise.all([
        import('../exchange/issue-report'),
        context.lettering(),
      ]);
      const title = models.map(({ fileName }) => fileName).join(', ');
      const remark =
        issues.length < all.length
          ? `It has the ${counted(issues.length, 'issue')} that the filter lists.`
          : '';
      return {
        bytes: writeIssueReport({ title, issues, records, revision: review.revision }, lettering),
        remark,
      };
    });
    return [...archives, report];
  }

  const saveReview = () =>
    exporter.button({ label: 'Save review', icon: ICONS.save }, nameFor('review', REVIEW_EXTENSION), () => ({
      bytes: new TextEncoder().encode(writeReviewFile(review)),
    }));

  return {
    title: 'Export',
    icon: ICONS.export,
    rows: () => [
      { kind: 'heading', text: 'IFC model' },
      {
        kind: 'text',
        text: `The original file with your changes, markups and drawings.${models.length > 1 ? ' Markups go into the first file.' : ''}`,
      },
      ...models.map(ifcRow),
      { kind: 'heading', text: 'Issues' },
      { kind: 'buttons', label: 'Issues', actions: issueButtons() },
      { kind: 'heading', text: 'Drawings', detail: 'the section plane, or the sheets' },
      { kind: 'buttons', label: 'DXF', actions: [drawings.ofCut(), drawings.ofAllSheets()] },
      { kind: 'heading', text: 'Review file' },
      {
        kind: 'text',
        text: 'The review without the model. Open it over this model, or over a later revision.',
      },
      { kind: 'buttons', label: 'Review file', actions: [saveReview()] },
    ],
  };
}
