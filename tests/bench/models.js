import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CORPUS, modelPath } from '../support/corpus.js';

const TILED = {
  office49: ['Office_A_20110811', 49, 70],
  hub12: ['DigitalHub_ARC', 12, 100],
  office10: ['Office_A_20110811', 10, 70],
};

export const LARGE = ['office49', 'hub12', 'ACCA_Railway_SanMartino'];
export const TIMED = [
  'Office_A_20110811',
  'AC20-Institute-Var-2',
  'DigitalHub_ARC',
  'Tekla2019_MiniProject',
  ...LARGE,
];

/** The path of a corpus model, or of a campus that is tiled from one the first time it is asked for. */
export function pathOf(name) {
  if (!TILED[name]) return modelPath(name);
  const [source, count, spacing] = TILED[name];
  const folder = join(tmpdir(), 'sitewalk-campuses');
  const path = join(folder, `${name}.ifc`);
  mkdirSync(folder, { recursive: true });
  if (!existsSync(path))
    execFileSync(join(CORPUS, '../tools/tile-ifc'), [modelPath(source), count, spacing, path].map(String));
  return path;
}
