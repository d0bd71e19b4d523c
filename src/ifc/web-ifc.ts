import type { IfcAPI, LogLevel } from 'web-ifc';

const LOG_NOTHING = 6 as LogLevel;

/** @param wasmUrl needed in a browser; in Node web-ifc finds its own */
export async function startWebIfc(api: IfcAPI, wasmUrl?: string): Promise<IfcAPI> {
  await api.Init(wasmUrl ? () => wasmUrl : undefined, true);
  api.SetLogLevel(LOG_NOTHING);
  return api;
}
