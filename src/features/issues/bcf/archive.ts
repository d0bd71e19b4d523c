import { unzipSync } from 'fflate';
import { InputError } from '../../../ifc/input-error';
import { isLitter, isZip } from '../../../ifc/source/unpack';

/** All of it is kept in the review, and saved with every change. */
const LARGEST_BCF = 300_000_000;
const DIRECTORY_ENTRY = 0x02014b50;

/** The files of a BCF, found in any case and with either kind of slash. It remembers which have been asked for. */
export class Archive {
  private readonly files = new Map<string, { path: string; bytes: Uint8Array }>();
  private readonly used = new Set<string>();

  constructor(zip: Uint8Array) {
    if (!isZip(zip))
      throw new InputError(
        zip.length > 0 ? 'this is not a BCF file, which is a zip archive' : 'the file is empty',
      );
    const checksums = checksumsIn(zip);
    for (const [name, bytes] of Object.entries(unpacked(zip))) {
      // fflate does not check them, and a damaged picture would pass unnoticed.
      if (!checksums.has(crc32(bytes))) throw new InputError(`${name} in it is damaged`);
      const path = name.replaceAll('\\', '/').replace(/^\.?\//, '');
      this.files.set(path.toLowerCase(), { path, bytes });
    }
  }

  get paths(): string[] {
    return [...this.files.values()].map(({ path }) => path);
  }

  get unusedPaths(): string[] {
    return this.paths.filter((path) => !this.used.has(path.toLowerCase()));
  }

  /** @param folders where a relative name may start from, each with its closing slash */
  read(name: string | undefined, ...folders: string[]): Uint8Array | undefined {
    const key = folders.map((folder) => resolved(folder + (name ?? ''))).find((path) => this.files.has(path));
    if (name === undefined || key === undefined) return undefined;
    this.used.add(key);
    return this.files.get(key)?.bytes;
  }
}

function resolved(path: string): string {
  const steps: string[] = [];
  for (const step of path.toLowerCase().split(/[/\\]/)) {
    if (step === '..') steps.pop();
    else if (step && step !== '.') steps.push(step);
  }
  return steps.join('/');
}

function unpacked(zip: Uint8Array): Record<string, Uint8Array> {
  let size = 0;
  try {
    return unzipSync(zip, {
      filter({ name, originalSize }) {
        if ((size += originalSize) > LARGEST_BCF)
          throw new InputError(`it unpacks to more than ${LARGEST_BCF / 1e6} MB`);
        return !isLitter(name);
      },
    });
  } catch (cause) {
    if (cause instanceof InputError) throw cause;
    throw new InputError('the archive is damaged, cut off or locked with a password', { cause });
  }
}

function checksumsIn(zip: Uint8Array): Set<number> {
  const view = new DataView(zip.buffer, zip.byteOffset, zip.length);
  const checksums = new Set<number>();
  for (let at = zip.indexOf(0x50); at >= 0 && at + 20 <= zip.length; at = zip.indexOf(0x50, at + 1))
    if (view.getUint32(at, true) === DIRECTORY_ENTRY) checksums.add(view.getUint32(at + 16, true));
  return checksums;
}

const CRC_TABLE = new Uint32Array(256).map((_, byte) => {
  for (let bit = 0; bit < 8; bit++) byte = byte & 1 ? 0xedb88320 ^ (byte >>> 1) : byte >>> 1;
  return byte;
});

const crc32 = (bytes: Uint8Array) =>
  ~bytes.reduce((crc, byte) => CRC_TABLE[(crc ^ byte) & 255]! ^ (crc >>> 8), ~0) >>> 0;
