import { importBcf } from '../../features/issues/ui';
import { decodeText } from '../../ifc/source/text-file';
import { isZip } from '../../ifc/source/unpack';
import { formatCount } from '../../model/text/words';
import type { FeatureContext } from '../../registry/feature-context';
import { findStaleEdits } from '../../review/edits/stale-edits';
import { looksLikeReview, openReviewFile, readReviewFile } from '../../review/storage/review-file';

/** These add a file to an open review as one undo step. Each gives a remark for the person. */
export const REVIEW_IMPORTERS = {
  review({ workspace: { review } }: FeatureContext, bytes: Uint8Array): string {
    openReviewFile(review, readReviewFile(decodeText(bytes), review.registry));
    const staleEdits = findStaleEdits(review.records.value, review.revision).size;
    return staleEdits > 0
      ? `${formatCount(staleEdits, 'change no longer fits', 'changes no longer fit')}: see Changes.`
      : '';
  },

  async issues(context: FeatureContext, bytes: Uint8Array): Promise<string> {
    return `It holds ${formatCount(await importBcf(context, bytes), 'issue')}.`;
  },
};

/** A file's format is told from this many bytes at its start, and an archive's from this many at its end. */
const START = 1024;
const END = 65_536;

/** Tells a review file and a BCF file from a model, for which it gives undefined. An unreadable file is reported as a model. */
export async function importerFor(file: File): Promise<keyof typeof REVIEW_IMPORTERS | undefined> {
  const read = async (from: number, to?: number) =>
    new Uint8Array(
      await file
        .slice(from, to)
        .arrayBuffer()
        .catch(() => new ArrayBuffer(0)),
    );
  const start = await read(0, START);
  if (/\.bcf(zip)?$/i.test(file.name)) return 'issues';
  // An archive lists its files at its end.
  if (isZip(start))
    return /markup\.bcf|bcf\.version/i.test(new TextDecoder().decode(await read(-END)))
      ? 'issues'
      : undefined;
  return looksLikeReview(decodeText(start)) ? 'review' : undefined;
}
