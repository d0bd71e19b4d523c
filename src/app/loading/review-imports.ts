import { importBcf } from '../../features/issues/ui';
import { decodeText } from '../../ifc/source/text-file';
import { isZip } from '../../ifc/source/unpack';
import { counted } from '../../model/text/words';
import type { FeatureContext } from '../../registry/feature-context';
import { findStaleEdits } from '../../review/edits/stale-edits';
import { looksLikeReview, openReviewFile, readReviewFile } from '../../review/storage/review-file';

/** What can be added to an open review. Each is one undo step, and gives a remark for the person. */
export const INTAKES = {
  review({ workspace: { review } }: FeatureContext, bytes: Uint8Array): string {
    openReviewFile(review, readReviewFile(decodeText(bytes), review.registry));
    const misfits = findStaleEdits(review.records.value, review.revision).size;
    return misfits > 0
      ? `${counted(misfits, 'change no longer fits', 'changes no longer fit')}: see Changes.`
      : '';
  },

  async issues(context: FeatureContext, bytes: Uint8Array): Promise<string> {
    return `It holds ${counted(await importBcf(context, bytes), 'issue')}.`;
  },
};

const START = 1024;
const END = 65_536;

/** Undefined for a model. A file that cannot be read goes on as one, and is reported there. */
export async function intakeFor(file: File): Promise<keyof typeof INTAKES | undefined> {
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
