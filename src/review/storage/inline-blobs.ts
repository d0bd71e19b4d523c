import { InputError } from '../../ifc/input-error';
import type { ReviewRecord } from '../records';
import type { ReviewDocument } from '../review-document';
import { inline } from './blob-content';

/** Browsers make no more requests to one server at a time. */
const PARALLEL_FETCHES = 6;

type BlobHolder = Pick<ReviewDocument, 'blobs' | 'registry'>;

/** Fetches the pictures and attachments of some records. `missing` counts those that no source could give. */
export async function fetchBlobs(
  records: readonly ReviewRecord[],
  { blobs, registry }: BlobHolder,
): Promise<{ fetched: ReadonlyMap<string, Uint8Array>; missing: number }> {
  const wanted = new Set(records.flatMap((record) => registry.blobsOf(record).map(({ sha256 }) => sha256)));
  const fetched = new Map<string, Uint8Array>();
  // The loops share one iterator, so each hash is fetched once.
  const queue = wanted.values();
  async function fetchRemaining(): Promise<void> {
    for (const hash of queue) {
      const bytes = await blobs.get(hash).catch(() => undefined);
      if (bytes) fetched.set(hash, bytes);
    }
  }
  await Promise.all(Array.from({ length: PARALLEL_FETCHES }, fetchRemaining));
  return { fetched, missing: wanted.size - fetched.size };
}

/** Gives the records with the bytes of their pictures and attachments in them. Throws if any cannot be fetched. */
export async function withBlobsInline<Stored extends ReviewRecord>(
  records: Iterable<Stored>,
  holder: BlobHolder,
): Promise<Stored[]> {
  const listed = [...records];
  const { fetched, missing } = await fetchBlobs(listed, holder);
  if (missing > 0) throw new InputError(`${missing} of the pictures and attachments could not be fetched`);
  const replace = inline((hash) => fetched.get(hash));
  return listed.map((record) => holder.registry.mapBlobs(record, replace) as Stored);
}
