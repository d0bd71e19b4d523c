import type { IfcAPI, LogLevel } from 'web-ifc';

const LOG_NOTHING = 6 as LogLevel;

/** @param wasmUrl the URL of the WASM file. A browser needs it, and in Node web-ifc finds its own. */
export async function startWebIfc(api: IfcAPI, wasmUrl?: string): Promise<IfcAPI> {
  const locateFile = wasmUrl ? () => wasmUrl : undefined;
  const forceSingleThread = true;
  await api.Init(locateFile, forceSingleThread);
  api.SetLogLevel(LOG_NOTHING);
  return api;
}
