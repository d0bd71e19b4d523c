import { formatCount } from '../../model/text/words';
import type { ReviewRecord } from '../records';
import type { ReviewDocument } from '../review-document';
import { inline } from './blob-content';

/** Browsers make no more requests to one server at a time. */
const PARALLEL_FETCHES = 6;

export type BlobHolder = Pick<ReviewDocument, 'blobs' | 'registry'>;

/** Records with the bytes of their pictures and attachments in them. What could not be had is still named by its hash. */
export interface InlineRecords {
  readonly records: ReviewRecord[];
  /** A sentence for the person if anything is missing, and otherwise empty. */
  readonly remark: string;
}

const hashesIn = (records: readonly ReviewRecord[], { registry }: BlobHolder) =>
  new Set(records.flatMap((record) => registry.blobsOf(record).map(({ sha256 }) => sha256)));

/** For a caller that cannot wait. `read` gives the bytes that are not in memory. */
export function inlineBlobs(
  records: readonly ReviewRecord[],
  holder: BlobHolder,
  read: (sha256: string) => Uint8Array | undefined = () => undefined,
): InlineRecords {
  const replace = inline((hash) => holder.blobs.held.get(hash) ?? read(hash));
  const inlined = records.map((record) => holder.registry.mapBlobs(record, replace));
  const missing = hashesIn(inlined, holder).size;
  const count = formatCount(missing, 'picture or attachment', 'pictures or attachments');
  return { records: inlined, remark: missing > 0 ? `It lacks ${count} that could not be fetched.` : '' };
}

export async function fetchBlobs(
  records: readonly ReviewRecord[],
  holder: BlobHolder,
): Promise<InlineRecords> {
  const fetched = new Map<string, Uint8Array | undefined>();
  // The loops share one iterator, so each hash is fetched once.
  const queue = hashesIn(records, holder).values();
  async function fetchRemaining(): Promise<void> {
    for (const hash of queue) fetched.set(hash, await holder.blobs.get(hash).catch(() => undefined));
  }
  await Promise.all(Array.from({ length: PARALLEL_FETCHES }, fetchRemaining));
  return inlineBlobs(records, holder, (hash) => fetched.get(hash));
}
