import { unzipSync } from 'fflate';
import { InputError } from '../../../ifc/input-error';
import { isIgnoredZipEntry, isZip } from '../../../ifc/source/unpack';

/** All of a BCF file is kept in the review and saved with every change, so its size is limited. In bytes. */
const LARGEST_BCF = 300_000_000;
/** Each header in a zip's central directory starts with this, whose first byte is a P. */
const HEADER_SIGNATURE = 0x02014b50;
const LETTER_P = 0x50;
/** Where the CRC-32 lies in such a header, in bytes. */
const CRC_OFFSET = 16;
const CRC_POLYNOMIAL = 0xedb88320;
const CRC_TABLE = new Uint32Array(256).map((_, byte) => crcOfByte(byte));

/** Gives the files of a BCF archive by name. Throws if it is no zip, is too large or is damaged. */
export function unzipBcf(zip: Uint8Array): [name: string, bytes: Uint8Array][] {
  if (zip.length === 0) throw new InputError('the file is empty');
  if (!isZip(zip)) throw new InputError('this is not a BCF file, which is a zip archive');
  const checksums = checksumsIn(zip);
  const files = Object.entries(unzipWithinLimit(zip));
  // fflate does not check the checksums, so a damaged picture would pass unnoticed.
  for (const [name, bytes] of files) {
    if (!checksums.has(crc32(bytes))) throw new InputError(`${name} in it is damaged`);
  }
  return files;
}

function unzipWithinLimit(zip: Uint8Array): Record<string, Uint8Array> {
  let totalSize = 0;
  try {
    return unzipSync(zip, {
      filter({ name, originalSize }) {
        totalSize += originalSize;
        if (totalSize > LARGEST_BCF) throw new InputError(`it unpacks to more than ${LARGEST_BCF / 1e6} MB`);
        return !isIgnoredZipEntry(name);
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
  let offset = zip.indexOf(LETTER_P);
  while (offset >= 0 && offset + CRC_OFFSET + 4 <= zip.length) {
    if (view.getUint32(offset, true) === HEADER_SIGNATURE)
      checksums.add(view.getUint32(offset + CRC_OFFSET, true));
    offset = zip.indexOf(LETTER_P, offset + 1);
  }
  return checksums;
}

function crcOfByte(byte: number): number {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? CRC_POLYNOMIAL ^ (crc >>> 1) : crc >>> 1;
  return crc;
}

function crc32(bytes: Uint8Array): number {
  const inverted = bytes.reduce((crc, byte) => CRC_TABLE[(crc ^ byte) & 255]! ^ (crc >>> 8), ~0);
  return ~inverted >>> 0;
}
