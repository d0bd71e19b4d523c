import { type Records, recordsOfType } from '../../review/records';
import type { ReviewRegistry } from '../../review/registry';
import { ReviewDocument } from '../../review/review-document';
import { joinSavedUpdates, parseSavedUpdate } from '../../review/storage/saved-update';

/** Tools have different words for an issue that needs nothing more. */
const FINISHED_STATUS = /^(resolved|closed|done|solved|fixed|rejected|approved)$/i;

export const countOpenIssues = (records: Records): number =>
  recordsOfType(records, 'issue').filter(({ status = '' }) => !FINISHED_STATUS.test(status.trim())).length;

/** Makes a document of a review that is not open. */
export function documentOf(saved: readonly unknown[], registry: ReviewRegistry): ReviewDocument {
  const document = new ReviewDocument(registry);
  document.merge(joinSavedUpdates(saved.map(parseSavedUpdate)).update);
  return document;
}
