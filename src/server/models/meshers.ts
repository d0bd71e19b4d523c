import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import { Worker } from 'node:worker_threads';
import type { StartMesher } from '../../ifc/meshing/mesher';
import { connectToMesher } from '../../ifc/meshing/threaded-mesher';

export const startMesherThread: StartMesher = (name) => {
  // The build puts the thread's script beside this program.
  const worker = new Worker(new URL(/* @vite-ignore */ './mesher-thread.js', import.meta.url));
  const crashed = new Promise<never>((_, reject) => worker.once('error', reject));
  return connectToMesher(
    { endpoint: nodeEndpoint(worker), crashed, stop: () => void worker.terminate() },
    name,
  );
};
