import { open } from 'node:fs/promises';
import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import type * as z from 'zod/mini';
import { InputError } from '../../ifc/input-error';
import { megabytes } from '../settings';
import { diskTrouble, unlessMissing } from '../storage/disk';

/** Its message goes to the client as it is. */
export class Refusal extends InputError {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export function asRefusal(error: unknown, say: (text: string) => void): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof InputError) return new Refusal(422, error.message);
  const trouble = diskTrouble(error);
  if (!trouble) say(`Unexpected: ${error instanceof Error ? error.stack : String(error)}`);
  return trouble ? new Refusal(507, trouble) : new Refusal(500, 'the server met an unexpected fault');
}

export const bearerOf = ({ headers }: IncomingMessage): string =>
  /^Bearer (.+)/.exec(headers.authorization ?? '')?.[1] ?? '';

/** Stops as soon as there is too much. */
export async function* bodyOf(
  request: IncomingMessage,
  most: number,
  what = 'the request',
): AsyncGenerator<Buffer> {
  const tooLarge = () => new Refusal(413, `${what} is over the server’s limit of ${megabytes(most)}`);
  if (Number(request.headers['content-length']) > most) throw tooLarge();
  let size = 0;
  try {
    for await (const piece of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      if ((size += piece.length) > most) throw tooLarge();
      yield piece;
    }
  } catch (error) {
    throw error instanceof Refusal ? error : new Refusal(400, 'the request was cut off');
  }
}

export async function textOf(request: IncomingMessage, most: number): Promise<string> {
  const pieces = [];
  for await (const piece of bodyOf(request, most)) pieces.push(piece);
  return Buffer.concat(pieces).toString();
}

/** Undefined for anything that is not JSON of that form. */
export function parsed<Value>(text: string, schema: z.ZodMiniType<Value>): Value | undefined {
  try {
    return schema.safeParse(JSON.parse(text)).data;
  } catch {
    return undefined;
  }
}

export async function jsonOf<Value>(request: IncomingMessage, schema: z.ZodMiniType<Value>): Promise<Value> {
  const value = parsed(await textOf(request, 100_000), schema);
  if (value === undefined) throw new Refusal(400, 'the request is not understood');
  return value;
}

export function sendJson(response: ServerResponse, value: unknown, status = 200): void {
  response
    .writeHead(status, { 'Content-Type': 'application/json; charset=utf-8' })
    .end(JSON.stringify(value));
}

export async function sendFile(
  response: ServerResponse,
  path: string | undefined,
  headers: OutgoingHttpHeaders = {},
): Promise<void> {
  const file = path === undefined ? undefined : await unlessMissing(open(path));
  try {
    const info = await file?.stat();
    if (!file || !info?.isFile()) throw new Refusal(404, 'there is no such file');
    response.writeHead(200, {
      'Content-Type': 'application/octet-stream',
      'Content-Length': info.size,
      ...headers,
    });
    await pipeline(file.createReadStream({ autoClose: false }), response).catch(() => response.destroy());
  } finally {
    await file?.close();
  }
}
