import { formatCount } from '../../../model/text/words';
import type { ExportedFile, Exporter } from '../../../registry/exporter';
import type { FeatureContext } from '../../../registry/feature-context';
import { type Records, recordsOfType } from '../../../review/records';
import type { Action, Row } from '../../../ui/panel';
import { BCF_VERSIONS, type BcfVersion } from '../bcf/values';
import { issueStateOf } from './issue-state';

export function issueExportRows(context: FeatureContext): Row[] {
  const records = context.workspace.review.records.value;
  const unavailable = recordsOfType(records, 'issue').length > 0 ? undefined : 'There are no issues.';
  const bcfActions = BCF_VERSIONS.map((version) =>
    bcfAction(context.exporter, records, version, unavailable),
  );
  return [
    { kind: 'heading', text: 'Issues' },
    {
      kind: 'buttons',
      label: 'Issues',
      actions: [...bcfActions, reportAction(context, records, unavailable)],
    },
  ];
}

function bcfAction(
  exporter: Exporter,
  records: Records,
  version: BcfVersion,
  unavailable: string | undefined,
): Action {
  async function write(): Promise<ExportedFile> {
    const { writeBcf } = await import('../bcf/write-bcf');
    return { bytes: writeBcf(records, version) };
  }

  return exporter.button({ label: `BCF ${version}`, unavailable }, exporter.nameFor('issues', 'bcf'), write);
}

/** Unlike BCF, the report has only the issues that the filter lists. */
function reportAction(context: FeatureContext, records: Records, unavailable: string | undefined): Action {
  const { workspace, exporter, platform } = context;
  const issues = issueStateOf(context).filter.apply(records);

  async function write(): Promise<ExportedFile> {
    const [{ writeIssueReport }, fonts] = await Promise.all([import('../pdf-report'), platform.loadFonts()]);
    const title = workspace.models.map(({ fileName }) => fileName).join(', ');
    const isFiltered = issues.length < recordsOfType(records, 'issue').length;
    return {
      bytes: writeIssueReport({ title, issues, records, revision: workspace.review.revision }, fonts),
      remark: isFiltered ? `It has the ${formatCount(issues.length, 'issue')} that the filter lists.` : '',
    };
  }

  const noneListed = issues.length > 0 ? undefined : 'The filter in Issues leaves none.';
  const look = { label: 'PDF report', unavailable: unavailable ?? noneListed };
  return exporter.button(look, exporter.nameFor('issues', 'pdf'), write);
}
