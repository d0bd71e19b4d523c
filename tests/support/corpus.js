import { execFile, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';

export const CORPUS = resolve(process.env.SITEWALK_CORPUS ?? '../shared/corpus');
if (!existsSync(join(CORPUS, 'ifc')))
  throw new Error(`There is no corpus at ${CORPUS}. Set SITEWALK_CORPUS.`);

export const modelPath = (name) => join(CORPUS, 'ifc', `${name}.ifc`);

/** The boxes on which two meshers agree, by GlobalId. */
export function referenceBoxes(name) {
  const rows = readFileSync(join(CORPUS, 'bounds', `${name}.tsv`), 'utf8')
    .trim()
    .split('\n')
    .slice(1);
  return rows
    .map((row) => row.split('\t'))
    .map(([globalId, type, ...box]) => ({ globalId, type, box: box.map(Number) }));
}

/** Runs one of the independent checkers that lie beside the corpus, and fails if it does. */
export function check(tool, ...args) {
  const { status, stdout, stderr, error } = spawnSync(join(CORPUS, '../tools', tool), args, {
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`${tool} failed: ${error ?? stdout + stderr}`);
  return stdout;
}

let queue = Promise.resolve();

/** The same, one after another in the background. */
export function checkLater(tool, ...args) {
  const run = () => promisify(execFile)(join(CORPUS, '../tools', tool), args);
  queue = queue.then(run, run);
  return queue;
}
