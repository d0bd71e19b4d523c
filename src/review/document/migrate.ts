import * as Y from 'yjs';
import type { ReviewRegistry } from '../registry';
import { type BlobReference, byReference } from '../storage/blob-content';
import { BlobStore } from '../storage/blob-store';
import { wholeRecordItem, wholeRecordsOf } from './layout';
import { parseStoredRecord } from './version';

/**
 * Takes the pictures and attachments out of a whole record, as format 2 had them, and leaves their hashes.
 * This swaps the content of the record's Yjs item, and makes no new one. So copies that do it apart stay identical,
 * it needs no role, and a change or removal that release 1 has yet to send still finds its item.
 */
export function migrateWholeRecord(
  doc: Y.Doc,
  id: string,
  registry: ReviewRegistry,
  addBlob: (bytes: Uint8Array) => BlobReference,
): void {
  const item = wholeRecordItem(doc, id);
  const record = parseStoredRecord(registry, id, wholeRecordsOf(doc).get(id));
  if (!item || !record || !registry.hasInlineBlobs(record)) return;
  item.content = new Y.ContentAny([registry.mapBlobs(record, byReference(addBlob))]);
}

/** Migrates every record of a document in place, and returns the bytes that it took out, by their hashes. */
export function migrateDocument(doc: Y.Doc, registry: ReviewRegistry): ReadonlyMap<string, Uint8Array> {
  const blobs = new BlobStore();
  for (const id of wholeRecordsOf(doc).keys())
    migrateWholeRecord(doc, id, registry, (bytes) => blobs.add(bytes));
  return blobs.held;
}
