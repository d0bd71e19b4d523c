import type { FeatureContext } from '../../../registry/feature-context';
import { mergeIssues } from '../merge-issues';
import { issueStateOf } from './issue-state';

/** Adds the issues of a BCF file as one undo step, and lists them. Resolves to their number. */
export async function importBcf(context: FeatureContext, bytes: Uint8Array): Promise<number> {
  const { review } = context.workspace;
  const { readBcf } = await import('../bcf/read-bcf');
  const records = readBcf(bytes, review.registry);
  review.document.write(mergeIssues(review.records.value, records));
  issueStateOf(context).open(undefined);
  return records.filter(({ type }) => type === 'issue').length;
}
