import type { Endpoint } from 'comlink';
import webIfcWasm from 'web-ifc/web-ifc.wasm?url';
import { serveMesher } from '../../ifc/meshing/threaded-mesher';

// The meshers print pages of diagnostics. The load report holds those that matter.
for (const level of ['log', 'info', 'debug', 'warn'] as const) console[level] = () => undefined;

// The types describe a window, whose postMessage differs from a worker's.
serveMesher(self as unknown as Endpoint, new URL(webIfcWasm, location.href).href);
