import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import { serveMesher } from '../../ifc/meshing/threaded-mesher';
import { requireParentPort } from './parent-port';

// The meshers print diagnostics, which would spoil the results on standard output.
for (const level of ['log', 'info', 'debug', 'warn', 'error'] as const) console[level] = () => undefined;

serveMesher(nodeEndpoint(requireParentPort()));
