import { open } from 'node:fs/promises';
import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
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
    response.writeHead(200, {
      'Content-Type': 'application/octet-stream',
      'Content-Length': stats.size,
      ...headers,
    });
    await pipeline(file.createReadStream({ autoClose: false }), response).catch(() => response.destroy());
  } finally {
    await file?.close();
  }
}
