import { type Endpoint, expose, transfer, wrap } from 'comlink';
import { markHandled } from '../mark-handled';
import { LocalMesher } from './local-mesher';
import type { Mesher, MesherName } from './mesher';

export interface MesherThread {
  readonly endpoint: Endpoint;
  /** Rejects if the thread dies. */
  readonly crashed: Promise<never>;
  stop(): void;
}

function createService(webIfcWasm?: string) {
  const mesher = new LocalMesher(webIfcWasm);
  return {
    start: (name: MesherName) => void mesher.start(name),
    open: (file: Uint8Array | Blob) => mesher.open(file),
    async mesh(expressIds: readonly number[]) {
      const batch = await mesher.mesh(expressIds);
      return transfer(batch, [batch.positions.buffer, batch.indices.buffer, batch.fragments.buffer]);
    },
  };
}

/** Runs on the mesher's thread, and answers the requests that come through the endpoint. */
export function serveMesher(endpoint: Endpoint, webIfcWasm?: string): void {
  expose(createService(webIfcWasm), endpoint);
}

/** Gives a proxy for a mesher on a thread of its own, which can be ended when it stalls. */
export function connectToMesher(thread: MesherThread, name: MesherName): Mesher {
  const service = wrap<ReturnType<typeof createService>>(thread.endpoint);
  void markHandled(thread.crashed);
  void service.start(name);
  return {
    open: (bytes) => Promise.race([service.open(bytes), thread.crashed]),
    mesh: (expressIds) => Promise.race([service.mesh(expressIds), thread.crashed]),
    close: () => thread.stop(),
  };
}
