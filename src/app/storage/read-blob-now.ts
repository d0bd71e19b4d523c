import { type BlobLocation, type BlobStore, sha256Of } from '../../review/storage/blob-store';

/** Reads a picture or attachment while the page stands still. It exists for `saveReview()`, which returns its text at once. */
export function readBlobNow(blobs: BlobStore, sha256: string): Uint8Array | undefined {
  for (const location of blobs.locationsOf(sha256)) {
    const bytes = location instanceof Blob ? readLocalBlob(location) : request(location);
    if (bytes && sha256Of(bytes) === sha256) return bytes;
  }
  return undefined;
}

function readLocalBlob(blob: Blob): Uint8Array | undefined {
  const url = URL.createObjectURL(blob);
  const bytes = request({ url });
  URL.revokeObjectURL(url);
  return bytes;
}

function request({ url, headers = {} }: Exclude<BlobLocation, Blob>): Uint8Array | undefined {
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
  const text = xhr.responseText;
  return xhr.status === 200 ? new Uint8Array(text.length).map((_, at) => text.charCodeAt(at)) : undefined;
}
