import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, it } from 'vitest';
import {
  factsOf,
  findProject,
  findResemblances,
  newProject,
  readInventory,
  withOpenModels,
  writeInventory,
} from '../../src/features/projects';
import { VersionComparison } from '../../src/features/projects/version-comparison';
import { readOutline } from '../../src/ifc/outline';
import { loadModel } from '../../src/model/load-model';
import { CORPUS } from '../support/corpus.js';

async function load(path, location) {
  const fileName = basename(path);
  const { model, source } = await loadModel(fileName, readFileSync(join(CORPUS, path)));
  const facts = factsOf({ sha256: model.sha256, fileName, location }, readOutline(source));
  const file = { ...facts, key: model.key };
  return { model, file, projectAt: (time) => withOpenModels(newProject(model.key, fileName), [file], time) };
}

async function changesBetween(before, after) {
  const comparison = new VersionComparison(
    await readInventory(await writeInventory(before.model)),
    after.model,
  );
  const counts = {};
  for (const { id } of before.model.solids) {
    const kind = comparison.changeOf(id)?.kind ?? 'same';
    counts[kind] = (counts[kind] ?? 0) + 1;
  }
  return counts;
}

it('follows a model in which a window was moved, and finds it and its wall, whose box is the same', async () => {
  const before = await load('revisions/creative-freedom_before.ifc', 'here');
  const after = await load('revisions/creative-freedom_moved-wall.ifc', 'here');
  const project = before.projectAt(1);
  expect(await findProject([project], [after.file], async () => undefined)).toBe(project);
  expect(await changesBetween(before, before)).toEqual({ same: before.model.solids.length });
  expect(await changesBetween(before, after)).toEqual({ same: 48, moved: 1, reshaped: 1 });
});

// The replaced elements are those for which the new file has one of the same class and box.
it.each([
  ['revisions/Ytong01_old.ifc', 'revisions/Ytong01_new.ifc', { replaced: 25, gone: 65 }],
  [
    'revisions/Schependomlaan_floor_old.ifc',
    'ifc/Schependomlaan_floor_iTConcrete.ifc',
    { replaced: 126, gone: 152 },
  ],
])('asks about %s, whose next export has new GlobalIds throughout', async (oldPath, newPath, counts) => {
  const before = await load(oldPath, 'here');
  const after = await load(newPath, 'here');
  const project = before.projectAt(1);
  expect(await findProject([project], [after.file], async () => before.file.elementIds)).toBeUndefined();
  expect(findResemblances([project], after.projectAt(2), [after.file])).toMatchObject([{ project }]);
  expect(await changesBetween(before, after)).toEqual(counts);
});
