import { constants } from 'node:fs';
import fs, { type FileHandle } from 'node:fs/promises';
import type { UploadStatus } from '../../features/collaboration';
import { HttpError } from '../http-error';
import { fileSize, PRIVATE_FILE_MODE } from './disk';

/** Where a slice of an upload starts, and the size of the whole file. Both are in bytes. */
export interface UploadRange {
  readonly offset: number;
  readonly size: number;
}

/** Yields the bytes of a slice, and throws if there are more than `maxBytes`. */
export type ReadSlice = (maxBytes: number) => AsyncIterable<Uint8Array>;

export function parseUploadRange(query: URLSearchParams): UploadRange {
  const offset = parseInt(query.get('offset') ?? '');
  const size = parseInt(query.get('size') ?? '');
  const isValid = offset >= 0 && offset <= size;
  if (!isValid) throw new HttpError(400, 'an upload needs an offset and a size');
  return { offset, size };
}

/** An upload grows at `partialPath`, and is at `path` once it is whole. */
export async function uploadStatusAt(path: string, partialPath: string): Promise<UploadStatus> {
  const size = await fileSize(path);
  if (size !== undefined) return { isComplete: true, received: size };
  return { isComplete: false, received: (await fileSize(partialPath)) ?? 0 };
}

/** Returns whether the slice was the last. What has arrived of a slice that breaks off is kept. */
export async function writeSlice(
  partialPath: string,
  { offset, size }: UploadRange,
  readSlice: ReadSlice,
): Promise<boolean> {
  const file = await fs.open(partialPath, constants.O_WRONLY | constants.O_CREAT, PRIVATE_FILE_MODE);
  try {
    return (await writeAt(file, offset, readSlice(size - offset))) === size;
  } finally {
    await file.close();
  }
}

/** Returns the position after the last byte that was written. */
async function writeAt(file: FileHandle, start: number, chunks: AsyncIterable<Uint8Array>): Promise<number> {
  let position = start;
  for await (const chunk of chunks) {
    let written = 0;
    while (written < chunk.length) {
      const { bytesWritten } = await file.write(chunk, written, chunk.length - written, position);
      written += bytesWritten;
      position += bytesWritten;
    }
  }
  return position;
}
