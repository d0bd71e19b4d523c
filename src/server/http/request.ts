import type { IncomingMessage } from 'node:http';
import type * as z from 'zod/mini';
import { HttpError } from '../http-error';
import { parseJsonAs } from '../parse-json';
import { formatMegabytes } from '../settings';

const MAX_JSON_BYTES = 100_000;
/** In milliseconds. A body may take any time, as long as it never pauses for longer than this. */
export const MAX_BODY_PAUSE = 60_000;

export const tryParseUrl = (text: string): URL | undefined =>
  URL.canParse(text) ? new URL(text) : undefined;

/** Splits a request's target into its decoded path and its query. */
export function parseTarget({ url = '/' }: IncomingMessage): { path: string; query: URLSearchParams } {
  try {
    const { pathname, searchParams } = new URL(url, 'http://localhost');
    return { path: decodeURIComponent(pathname), query: searchParams };
  } catch {
    throw new HttpError(400, 'the address is malformed');
  }
}

/** Returns an empty string if the request has no token. */
export const bearerTokenOf = ({ headers }: IncomingMessage): string =>
  /^Bearer (.+)/.exec(headers.authorization ?? '')?.[1] ?? '';

/**
 * Yields the body as it arrives, and throws as soon as it is over the limit.
 *
 * @param subject is what the error message calls the body
 */
export async function* streamBody(
  request: IncomingMessage,
  maxBytes: number,
  subject = 'the request',
): AsyncGenerator<Buffer> {
  const tooLarge = () =>
    new HttpError(413, `${subject} is over the server’s limit of ${formatMegabytes(maxBytes)}`);
  if (Number(request.headers['content-length']) > maxBytes) throw tooLarge();
  let size = 0;
  const { socket } = request;
  socket.setTimeout(MAX_BODY_PAUSE);
  try {
    // The connection has to stay open for the error to be sent.
    for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > maxBytes) throw tooLarge();
      yield chunk;
    }
  } catch (error) {
    throw error instanceof HttpError ? error : new HttpError(400, 'the request was cut off');
  } finally {
    socket.setTimeout(0);
  }
}

export async function readTextBody(request: IncomingMessage, maxBytes: number): Promise<string> {
  const chunks = [];
  for await (const chunk of streamBody(request, maxBytes)) chunks.push(chunk);
  return Buffer.concat(chunks).toString();
}

export async function readJsonBody<Value>(
  request: IncomingMessage,
  schema: z.ZodMiniType<Value>,
): Promise<Value> {
  const value = parseJsonAs(await readTextBody(request, MAX_JSON_BYTES), schema);
  if (value === undefined) throw new HttpError(400, 'the request is not understood');
  return value;
}
