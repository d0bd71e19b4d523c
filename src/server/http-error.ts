import { InputError } from '../ifc/input-error';
import type { ServerLog } from './settings';
import { describeDiskError } from './storage/disk';

/** A failure whose message goes to the client as it is. */
export class HttpError extends InputError {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** Works out what a client is told about any error. An unexpected one is logged, and its details stay here. */
export function toHttpError(error: unknown, log: ServerLog): HttpError {
  if (error instanceof HttpError) return error;
  if (error instanceof InputError) return new HttpError(422, error.message);
  const diskError = describeDiskError(error);
  if (diskError) return new HttpError(507, diskError);
  log(`Unexpected: ${error instanceof Error ? error.stack : String(error)}`);
  return new HttpError(500, 'the server met an unexpected fault');
}
