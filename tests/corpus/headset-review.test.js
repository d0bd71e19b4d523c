import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { add } from '../../src/geometry/math/vector';
import { inFreshBrowser } from '../bench/opening.js';
import { scratchFolder, serve } from '../support/cli.js';
import { check, modelPath } from '../support/corpus.js';
import { dxfEntities } from '../support/dxf.js';
import { watchForFaults } from '../support/faults.js';
import { skipDrawing } from '../support/gl-counts.js';
import { Quest } from '../support/headset.js';
import { App } from '../support/page.js';
import { readWithWebIfc } from '../support/web-ifc.js';

const SOURCE = modelPath('AC20-FZK-Haus');
const WALL = { name: 'Wand-Int-ERDG-4', face: [9.5, 4.01, 1.3] };
const BY = [0, 0, 0.5];

async function reviewInHeadset(app) {
  const quest = await new Quest(app).enter();
  await quest.standAt([10, 1.5, 1.6]);
  await quest.lookAt(WALL.face);
  await quest.click(WALL.face);
  await quest.togglePanel();
  await quest.press('Move');
  await quest.dragArrow('arrow-z', [0, 0, 0.51]);
  await quest.press('Section');
  await quest.click([10, 3, 0]);
  await quest.open('Export');
  const ifc = await app.download(() => quest.press('Export IFC'));
  const dxf = await app.download(() => quest.press('Export DXF'));
  return { ifc, dxf };
}

it('a real model is opened, edited in the emulated headset, and exported to IFC and DXF', async () => {
  const server = await serve(SOURCE);
  onTestFinished(() => server.stop());
  const { ifc, dxf } = await inFreshBrowser(
    async (page, context) => {
      const faults = await watchForFaults(context);
      await page.addInitScript(skipDrawing);
      const downloads = await reviewInHeadset(await new App(page).open(`${server.url}?emulate=quest3`));
      expect(faults).toEqual([]);
      return downloads;
    },
    { width: 400, height: 300 },
  );

  const folder = scratchFolder();
  for (const { name, bytes } of [ifc, dxf]) writeFileSync(join(folder, name), bytes);
  expect(check('check-ifc', join(folder, ifc.name), '--source', SOURCE)).toMatch(/^0 faults/);
  const before = await readWithWebIfc(readFileSync(SOURCE));
  const after = await readWithWebIfc(ifc.bytes);
  expect(after.boxNamed(WALL.name)).toBeNear(
    before.boxNamed(WALL.name).map((corner) => add(corner, BY)),
    0.001,
  );
  expect(JSON.parse(check('check-dxf', join(folder, dxf.name))).insunits).toBe(6);
  const wallCuts = dxfEntities(dxf.bytes).filter(({ layer }) => layer.startsWith('CUT-IfcWall'));
  expect(wallCuts.length).toBeGreaterThan(5);
});
