import { open, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { sha256OfFile } from '../models/model-store';
import { sha256Hex } from '../secrets';

/** In milliseconds. A file counts as written once it has stayed the same for this long. */
const QUIET_TIME = 1000;
const HEAD_BYTES = 1024;
/** The end of an archive's directory is within this many bytes of its own. */
const TAIL_BYTES = 66_000;

interface Sighting {
  readonly signature: string;
  readonly since: number;
  /** It resolves to undefined if the file is cut off. */
  hash?: Promise<string | undefined>;
}

/** Stands for a file on this computer in a project, without giving its path away. */
export const locationOfFile = (path: string): string => `file:${sha256Hex(resolve(path)).slice(0, 16)}`;

/**
 * Tells what the files on the command line hold now. It looks at each path when asked, since the system's change
 * events lose a file that is replaced by renaming, and do not come from a network drive.
 */
export class WatchedFiles {
  private readonly sightings = new Map<string, Sighting>();

  constructor(private readonly paths: readonly string[]) {}

  /** Gives each file's hash by its location. A file that is missing, or still being written, is left out. */
  async hashes(): Promise<Record<string, string>> {
    const hashes: Record<string, string> = {};
    for (const path of this.paths) {
      const hash = await this.hashOf(path).catch(() => void this.sightings.delete(path));
      if (hash !== undefined) hashes[locationOfFile(path)] = hash;
    }
    return hashes;
  }

  private async hashOf(path: string): Promise<string | undefined> {
    const signature = await signatureOf(path);
    const last = this.sightings.get(path);
    if (last?.signature !== signature) {
      this.sightings.set(path, { signature, since: performance.now() });
      return undefined;
    }
    if (performance.now() - last.since < QUIET_TIME) return undefined;
    last.hash ??= isCutOff(path).then((cutOff) => (cutOff ? undefined : sha256OfFile(path)));
    const hash = await last.hash;
    return (await signatureOf(path)) === signature ? hash : undefined;
  }
}

async function signatureOf(path: string): Promise<string> {
  const { ino, size, mtimeMs, ctimeMs } = await stat(path);
  return [ino, size, mtimeMs, ctimeMs].join();
}

/** An exporter may pause for a long time halfway, so a file's end must be there too. */
async function isCutOff(path: string): Promise<boolean> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    const textAt = async (position: number, length: number) => {
      const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, position);
      return buffer.toString('latin1', 0, bytesRead);
    };
    const head = await textAt(0, HEAD_BYTES);
    const tail = await textAt(Math.max(0, size - TAIL_BYTES), TAIL_BYTES);
    if (head.startsWith('PK')) return !tail.includes('PK\x05\x06');
    // Without its zero bytes, UTF-16 reads as ASCII.
    const start = head.replaceAll('\0', '');
    const end = tail.replaceAll('\0', '').trimEnd();
    if (/^[^\w]*[{[]/.test(start)) return !/[}\]]$/.test(end);
    if (/ISO-10303-21/i.test(start)) return !/END-ISO-10303-21/i.test(end);
    return size < HEAD_BYTES;
  } finally {
    await file.close();
  }
}
