import { open } from 'node:fs/promises';
import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { HttpError } from '../http-error';
import { unlessMissing } from '../storage/disk';

export function sendJson(response: ServerResponse, value: unknown, status = 200): void {
  response.writeHead(status, { 'Content-Type': 'application/json; charset=utf-8' });
  response.end(JSON.stringify(value));
}

/** Streams a file. An undefined path gets the same 404 as a file that is missing. */
export async function sendFile(
  response: ServerResponse,
  path: string | undefined,
  headers: OutgoingHttpHeaders = {},
): Promise<void> {
  const file = path === undefined ? undefined : await unlessMissing(open(path));
  try {
    const stats = await file?.stat();
    if (!file || !stats?.isFile()) throw new HttpError(404, 'there is no such file');
    // A browser decodes an encoded body, and then cannot know how many of the file's bytes it has.
    const canResume = !('Content-Encoding' in headers);
    const start = canResume ? requestedStart(response.req, stats.size) : 0;
    response.writeHead(start > 0 ? 206 : 200, {
      'Content-Type': 'application/octet-stream',
      'Content-Length': stats.size - start,
      ...(canResume && { 'Accept-Ranges': 'bytes' }),
      ...(start > 0 && { 'Content-Range': `bytes ${start}-${stats.size - 1}/${stats.size}` }),
      ...headers,
    });
    const content = file.createReadStream({ start, autoClose: false });
    await pipeline(content, response).catch(() => response.destroy());
  } finally {
    await file?.close();
  }
}

/** A download that goes on asks for the rest of the file. Any other range gets the whole, as HTTP allows. */
function requestedStart({ headers }: IncomingMessage, fileSize: number): number {
  const start = Number(/^bytes=(\d+)-$/.exec(headers.range ?? '')?.[1]);
  return start < fileSize && !('if-range' in headers) ? start : 0;
}
