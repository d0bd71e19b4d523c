import { formatCount } from '../../../model/text/words';
import type { ExportedFile } from '../../../registry/exporter';
import type { FeatureContext } from '../../../registry/feature-context';
import { countOfType, recordsById, recordsOfType } from '../../../review/records';
import { fetchBlobs } from '../../../review/storage/inline-blobs';
import type { Action, Row } from '../../../ui/panel';
import { BCF_VERSIONS, type BcfVersion } from '../bcf/values';
import type { Issue } from '../records';
import { commentsOn, viewsOf } from '../related-records';
import { issueStateOf } from './issue-state';

export function issueExportRows(context: FeatureContext): Row[] {
  const { all, listed } = issueStateOf(context);
  const unavailable = all.value.length > 0 ? undefined : 'There are no issues.';
  const bcfActions = BCF_VERSIONS.map((version) => bcfAction(context, version, unavailable));
  return [
    { kind: 'heading', text: 'Issues' },
    {
      kind: 'buttons',
      label: 'Issues',
      actions: [...bcfActions, reportAction(context, listed.value, unavailable)],
    },
  ];
}

function bcfAction(
  { exporter, workspace }: FeatureContext,
  version: BcfVersion,
  unavailable: string | undefined,
): Action {
  async function write(): Promise<ExportedFile> {
    const { review } = workspace;
    const stored = recordsOfType(review.records.peek(), 'issue', 'comment', 'view', 'attachment', 'project');
    const { writeBcf } = await import('../bcf/write-bcf');
    const { records, remark } = await fetchBlobs(stored, review.document);
    return { bytes: writeBcf(recordsById(records), version), remark };
  }

  return exporter.button({ label: `BCF ${version}`, unavailable }, exporter.nameFor('issues', 'bcf'), write);
}

/** Unlike BCF, the report has only the issues that the filter lists. */
function reportAction(
  context: FeatureContext,
  issues: readonly Issue[],
  unavailable: string | undefined,
): Action {
  const { workspace, exporter, platform } = context;

  async function write(): Promise<ExportedFile> {
    const { review } = workspace;
    const stored = review.records.peek();
    const parts = issues.flatMap((issue) => [...viewsOf(stored, issue), ...commentsOn(stored, issue)]);
    const [{ writeIssueReport }, fonts, fetched] = await Promise.all([
      import('../pdf-report'),
      platform.loadFonts(),
      fetchBlobs(parts, review.document),
    ]);
    const title = workspace.models.map(({ fileName }) => fileName).join(', ');
    const records = recordsById(fetched.records);
    const isFiltered = issues.length < countOfType(stored, 'issue');
    const filterRemark = isFiltered
      ? `It has the ${formatCount(issues.length, 'issue')} that the filter lists.`
      : '';
    return {
      bytes: writeIssueReport({ title, issues, records, revision: review.revision }, fonts),
      remark: `${filterRemark} ${fetched.remark}`,
    };
  }

  const noneListed = issues.length > 0 ? undefined : 'The filter in Issues leaves none.';
  const look = { label: 'PDF report', unavailable: unavailable ?? noneListed };
  return exporter.button(look, exporter.nameFor('issues', 'pdf'), write);
}
