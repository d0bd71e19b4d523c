import { writeFileSync } from 'node:fs';
import { buildSample } from './sample/building';

writeFileSync(new URL('../assets/sample.ifc', import.meta.url), buildSample());
