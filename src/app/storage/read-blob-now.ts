import { type BlobLocation, type BlobStore, sha256Of } from '../../review/storage/blob-store';

const BYTE_ORDER_MARK = '\ufeff';

/** The ways back from a response's text to its bytes. A byte order mark overrides the encoding that was asked for. */
const ENCODINGS: readonly ((text: string) => Uint8Array)[] = [
  (text) => new Uint8Array(text.length).map((_, at) => text.charCodeAt(at)),
  (text) => new TextEncoder().encode(BYTE_ORDER_MARK + text),
  (text) => toUtf16(BYTE_ORDER_MARK + text, true),
  (text) => toUtf16(BYTE_ORDER_MARK + text, false),
];

/** Reads a picture or attachment while the page stands still. It exists for `saveReview()`, which returns its text at once. */
export function readBlobNow(blobs: BlobStore, sha256: string): Uint8Array | undefined {
  for (const location of blobs.locationsOf(sha256)) {
    const text = location instanceof Blob ? readLocalBlob(location) : request(location);
    if (text === undefined) continue;
    for (const encode of ENCODINGS) {
      const bytes = encode(text);
      if (sha256Of(bytes) === sha256) return bytes;
    }
  }
  return undefined;
}

function readLocalBlob(blob: Blob): string | undefined {
  const url = URL.createObjectURL(blob);
  const text = request({ url });
  URL.revokeObjectURL(url);
  return text;
}

function request({ url, headers = {} }: Exclude<BlobLocation, Blob>): string | undefined {
  const xhr = new XMLHttpRequest();
  try {
    xhr.open('GET', url, false);
    for (const [name, value] of Object.entries(headers)) xhr.setRequestHeader(name, value);
    // A request that blocks can only give text. This encoding has one character for each byte, in its low eight bits.
    xhr.overrideMimeType('text/plain; charset=x-user-defined');
    xhr.send();
  } catch {
    return undefined;
  }
  return xhr.status === 200 ? xhr.responseText : undefined;
}

function toUtf16(text: string, isLittleEndian: boolean): Uint8Array {
  const view = new DataView(new ArrayBuffer(2 * text.length));
  for (let at = 0; at < text.length; at++) view.setUint16(2 * at, text.charCodeAt(at), isLittleEndian);
  return new Uint8Array(view.buffer);
}
