import { InputError } from '../input-error';

/** In bytes. It also limits what an archive unpacks to. */
export const LARGEST_FILE = 1_100_000_000;
export const DEEPEST_ARCHIVE = 3;
export const DEEPEST_LIST = 64;

const gigabytes = (size: number) => `${(size / 1e9).toFixed(1)} GB`;

/** Callers check a size before they read the bytes. */
export function checkSize(size: number, what = 'the file is'): void {
  if (size <= LARGEST_FILE) return;
  throw new InputError(
    `${what} ${gigabytes(size)}, over the limit of ${gigabytes(LARGEST_FILE)}. Export the model in parts`,
  );
}
