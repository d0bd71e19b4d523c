import { counted } from '../../../model/text/words';
import type { Exported } from '../../../registry/exporter';
import type { FeatureContext } from '../../../registry/feature-context';
import { recordsOfType } from '../../../review/records';
import type { Row } from '../../../ui/panel';
import { BCF_VERSIONS } from '../bcf/values';
import { issueStateOf } from './issue-state';

export function issueExportRows(context: FeatureContext): Row[] {
  const { workspace, exporter, platform } = context;
  const records = workspace.review.records.value;
  const all = recordsOfType(records, 'issue');
  const listed = issueStateOf(context).filter.in(records);
  const unavailable = all.length > 0 ? undefined : 'There are no issues.';

  const archives = BCF_VERSIONS.map((version) =>
    exporter.button(
      { label: `BCF ${version}`, unavailable },
      exporter.nameFor('issues', 'bcf'),
      async () => ({
        bytes: (await import('../bcf/write-bcf')).writeBcf(records, version),
      }),
    ),
  );

  async function writeReport(): Promise<Exported> {
    const [{ writeIssueReport }, fonts] = await Promise.all([import('../pdf-report'), platform.loadFonts()]);
    const title = workspace.models.map(({ fileName }) => fileName).join(', ');
    const isFiltered = listed.length < all.length;
    return {
      bytes: writeIssueReport({ title, issues: listed, records, revision: workspace.review.revision }, fonts),
      remark: isFiltered ? `It has the ${counted(listed.length, 'issue')} that the filter lists.` : '',
    };
  }

  const noneListed = listed.length > 0 ? undefined : 'The filter in Issues leaves none.';
  const look = { label: 'PDF report', unavailable: unavailable ?? noneListed };
  const report = exporter.button(look, exporter.nameFor('issues', 'pdf'), writeReport);
  return [
    { kind: 'heading', text: 'Issues' },
    { kind: 'buttons', label: 'Issues', actions: [...archives, report] },
  ];
}
