import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import { Worker } from 'node:worker_threads';
import type { StartMesher } from '../../ifc/meshing/mesher';
import { mesherOn } from '../../ifc/meshing/threaded-mesher';

export const startMesherThread: StartMesher = (name) => {
  // The build puts the thread's script beside this program.
  const worker = new Worker(new URL(/* @vite-ignore */ './mesher-thread.js', import.meta.url));
  const death = new Promise<never>((_, reject) => worker.once('error', reject));
  return mesherOn({ endpoint: nodeEndpoint(worker), death, stop: () => void worker.terminate() }, name);
};
