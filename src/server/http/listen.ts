import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { InputError } from '../../ifc/input-error';
import type { ServerSettings } from '../settings';
import { errorCodeOf } from '../storage/disk';

/** Resolves to the port, which the system chooses if the setting is 0. */
export function listen(server: Server, { port, isOnLan }: ServerSettings): Promise<number> {
  const causes: Record<string, string> = {
    EADDRINUSE: `port ${port} is in use. Stop the other program, or choose another port with --port`,
    EACCES: `port ${port} is for administrators. Choose one above 1023 with --port`,
  };
  return new Promise((resolve, reject) => {
    server.once('error', (error) => {
      const cause = causes[errorCodeOf(error)];
      reject(cause ? new InputError(cause) : error);
    });
    const host = isOnLan ? '0.0.0.0' : '127.0.0.1';
    server.listen(port, host, () => resolve((server.address() as AddressInfo).port));
  });
}
