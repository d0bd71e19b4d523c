import { IfcAPI, LogLevel } from 'web-ifc';

/** @param wasmUrl needed in a browser; in Node web-ifc finds its own */
export async function startWebIfc(wasmUrl?: string): Promise<IfcAPI> {
  const api = new IfcAPI();
  await api.Init(wasmUrl ? () => wasmUrl : undefined, true);
  api.SetLogLevel(LogLevel.LOG_LEVEL_OFF);
  return api;
}
