import { counted } from '../drawing/format';
import { decodeText } from '../ifc/text-file';
import { isZip } from '../ifc/unpack';
import type { Workspace } from '../interaction/workspace';
import { takingIn } from '../review/issue-changes';
import { misfitsIn } from '../review/misfits';
import { looksLikeReview, openReviewFile, readReviewFile } from '../review/review-file';

/** What can be added to an open review. Each is one undo step, and gives a remark for the person. */
export const INTAKES = {
  review({ review }: Workspace, bytes: Uint8Array): string {
    openReviewFile(review, readReviewFile(decodeText(bytes)));
    const misfits = misfitsIn(review.records.value, review.revision).size;
    return misfits > 0
      ? `${counted(misfits, 'change no longer fits', 'changes no longer fit')}: see Changes.`
      : '';
  },

  async issues({ review, openIssue }: Workspace, bytes: Uint8Array): Promise<string> {
    const records = (await import('../exchange/bcf/read-bcf')).readBcf(bytes);
    review.document.write(takingIn(review.records.value, records));
    openIssue.value = {};
    return `It holds ${counted(records.filter(({ type }) => type === 'issue').length, 'issue')}.`;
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
