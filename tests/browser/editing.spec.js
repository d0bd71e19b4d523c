import { unzipSync } from 'fflate';
import { readFileSync } from 'node:fs';
import { expect, test } from '../support/fixtures.js';
import { GESTURES, pathFor } from '../support/gestures.js';
import { skipDrawing } from '../support/gl-counts.js';
import { Quest } from '../support/headset.js';
import { SAMPLE_PATH } from '../support/sample.js';
import { readWithWebIfc } from '../support/web-ifc.js';

const BLOCK = GESTURES.setUp.name;
const ON_BLOCK = [12, -3.5, 0.9];
const closeTo = (numbers, digits = 3) => numbers.map((value) => expect.closeTo(value, digits));
const labelOf = (tool) => tool[0].toUpperCase() + tool.slice(1);
const isRed = ([red, green, blue]) => red > green + 70 && red > blue + 70;

async function openWithBlock(app, url) {
  await app.open(url);
  await app.run(GESTURES.setUp);
  await app.lookFrom(GESTURES.eye, ON_BLOCK);
}

/** The one table of gestures, by whatever means a device has. */
async function runGestures(app, { use, dragThrough }) {
  for (const [index, { name, tool, handle, box, ...gesture }] of GESTURES.cases.entries()) {
    if (tool !== GESTURES.cases[index - 1]?.tool) await use(labelOf(tool));
    await dragThrough(pathFor(await app.handle(handle), gesture));
    expect(await app.boxOf(BLOCK), name).toEqual(closeTo(box));
    await app.read(({ toolbox }) => toolbox.undo());
  }
}

test('with the mouse: the gestures, exact values, clashes and drawing', async ({ app, page, server }) => {
  await openWithBlock(app, server.url);
  await app.click(ON_BLOCK);
  const keys = { Move: 'w', Rotate: 'e', Scale: 'r', Resize: 't' };
  await runGestures(app, {
    use: (label) => page.keyboard.press(keys[label]),
    dragThrough: (path) => app.dragThrough(path),
  });

  await test.step('type a value during a drag and after it, with a script listening', async () => {
    await page.evaluate(() =>
      window.sitewalk.onDrag(({ type, total }) => {
        window.heard = [type, total.offset];
      }),
    );
    await page.keyboard.press('w');
    await app.dragArrow('arrow-x', [0.3, 0, 0], () => page.keyboard.type('725'));
    await page.keyboard.press('Enter');
    expect(await page.evaluate(() => window.heard)).toEqual(['commit', [0.725, 0, 0]]);
    await page.keyboard.type('0,5\n');
    expect(await app.records('move')).toMatchObject([{ by: [0.5, 0, 0] }]);
  });

  await test.step('what it runs into turns red, until Escape', async () => {
    const onTerrace = [11.2, -4.3, -0.02];
    await app.dragArrow('arrow-z', [0, 0, -0.1], async () => {
      expect(isRed(await app.colorAt(onTerrace))).toBe(true);
      await page.keyboard.press('Escape');
    });
    expect([isRed(await app.colorAt(onTerrace)), (await app.records('move')).length]).toEqual([false, 1]);
  });

  await test.step('draw a pipe, and select both by a rectangle', async () => {
    await page.keyboard.press('p');
    await app.button('Pipe').click();
    for (const x of [11.5, 13]) await app.click([x, -4.5, -0.02]);
    await page.keyboard.press('Enter');
    expect(await app.boxOf('Proposed pipe')).toEqual(closeTo([11.5, -4.55, 0.03, 13, -4.45, 0.13], 1));
    await page.keyboard.press('q');
    await page.keyboard.down('Control');
    await app.dragThrough([
      [12.8, -4, 0.8],
      [12.2, -4.6, 0],
    ]);
    await page.keyboard.up('Control');
    expect(await app.selectedNames()).toEqual(expect.arrayContaining([BLOCK, 'Proposed pipe']));
  });
});

test.describe('on a tablet', () => {
  test.use({ hasTouch: true });

  test('with fingers: the gestures, and orbit, pinch and pan', async ({ app, page, server }) => {
    await page.addInitScript(skipDrawing);
    await openWithBlock(app, server.url);
    const dragThrough = async (path) =>
      app.touch(...(await Promise.all(path.map(async (point) => [await app.onScreen(point)]))));
    await dragThrough([ON_BLOCK]);
    await runGestures(app, { use: (label) => app.button(label).tap(), dragThrough });

    await app.button('Select').tap();
    const pose = () => page.evaluate(() => window.sitewalkProbe.viewport.pose.value);
    const spot = [12, -3.5, 1];
    const { x, y } = await app.onScreen(spot);
    const before = await pose();
    const pair = (gap, shift) => [-gap, gap].map((side) => ({ x: x + side + shift, y }));
    await app.touch(pair(40, 0), pair(80, 30));
    const range = ({ eye }) => Math.hypot(...eye.map((value, axis) => value - spot[axis]));
    expect(await app.onScreen(spot)).toEqual({ x: expect.closeTo(x + 30, -0.5), y: expect.closeTo(y, -0.5) });
    expect(range(await pose()) / range(before)).toBeCloseTo(0.5, 1);
    await app.touch([{ x, y }], [{ x: x + 60, y }]);
    expect((await pose()).heading).toBeLessThan(before.heading - 0.2);
    expect(await app.selectedNames()).toEqual([BLOCK]);
  });
});

test.describe('in the headset', () => {
  test.use({ viewport: { width: 320, height: 240 } });

  test('with controllers: the gestures, the number pad, grabbing and ticks', async ({
    app,
    page,
    server,
  }) => {
    await app.openUnseen(`${server.url}?emulate=quest3`);
    await app.run(GESTURES.setUp);
    const quest = await new Quest(app).enter();
    await quest.standAt(GESTURES.eye);
    await quest.lookAt(ON_BLOCK);
    await quest.click(ON_BLOCK);
    await quest.togglePanel();
    await runGestures(app, {
      use: (label) => quest.press(label),
      dragThrough: (path) => quest.dragThrough(path),
    });

    await test.step('a step ticks, and A asks for the exact value', async () => {
      await quest.press('Move');
      await quest.dragArrow('arrow-x', [0.3, 0, 0], async () => {
        expect(await quest.lastTick('right')).toBe(0.4);
        await quest.tap('right', 'a-button');
      });
      await quest.type('75');
      await quest.press('cm');
      await quest.press('Apply');
      expect(await app.records('move')).toMatchObject([{ by: [0.75, 0, 0] }]);
    });

    await test.step('grab with one hand and turn with two', async () => {
      await quest.reach('right', [13.7, -3.5, 1.05]);
      await quest.set('right', 'squeeze', 1);
      await quest.reach('left', [12.7, -3.5, 1.05]);
      await quest.set('left', 'squeeze', 1);
      await quest.reach('left', [13.2, -4, 1.55]);
      await quest.reach('right', [13.2, -3, 1.55]);
      await quest.set('right', 'squeeze', 0);
      await quest.set('left', 'squeeze', 0);
      expect(await app.boxOf(BLOCK)).toEqual(closeTo([12.25, -4.5, 0.5, 13.25, -2.5, 1.5]));
    });

    await test.step('leaving VR cancels a drag', async () => {
      await quest.lookAt(ON_BLOCK);
      await quest.dragArrow('arrow-z', [0, 0, 0.3], () =>
        page.evaluate(() => window.sitewalkProbe.emulator.activeSession.end()),
      );
      await expect.poll(() => app.boxOf(BLOCK)).toEqual(closeTo([12.25, -4.5, 0.5, 13.25, -2.5, 1.5]));
    });
  });
});

test('a door is moved and its wall cut again; the review goes out as .ifczip and as a file', async ({
  app,
  page,
  server,
}) => {
  await app.open(server.url);
  await app.lookFrom([5.6, -6, 1.4], [5.6, 0, 1.2]);
  const door = 'Glazed door 2000 × 2500';
  const [left] = await app.boxOf(door);
  const inOldHole = [left + 0.25, 0, 1.2];
  const before = await app.colorAt(inOldHole);
  const table = page.getByRole('grid', { name: 'Elements' });
  await app.button('Search').click();
  await page.getByRole('searchbox', { name: 'Filter' }).fill('Type="IfcDoor" & IsExternal=yes & Name~2000');
  await table.getByRole('row').nth(1).click();
  await app.button('Search').click();
  expect(await app.selectedNames()).toEqual([door]);

  await page.keyboard.press('w');
  await app.ready();
  await app.dragArrow('arrow-x', [0.5, 0, 0]);
  await page.keyboard.press('q');
  await app.ready();
  await app.click(inOldHole);
  expect(await app.selectedNames()).toEqual(['South wall, ground floor']);
  await page.keyboard.press('F2');
  await page.keyboard.type('Front <wall>\n');
  await page.keyboard.press('Escape');
  await page.keyboard.press('Escape');
  await page.mouse.move(0, 0);
  expect(await app.colorAt(inOldHole)).not.toEqual(before);
  await app.button('Before').click();
  expect(await app.colorAt(inOldHole)).toEqual(before);

  await app.button('Export').click();
  const zipped = await app.download(() => app.button('As .ifczip').click());
  const exported = await readWithWebIfc(unzipSync(zipped.bytes)['sample-reviewed.ifc']);
  expect(exported.boxNamed(door)[0][0]).toBeCloseTo(left + 0.5, 3);
  expect(exported.boxNamed('Front <wall>')).toHaveLength(2);

  const saved = await app.download(() => app.button('Save review').click());
  await page.keyboard.press('Escape');
  const newer = readFileSync(SAMPLE_PATH, 'latin1').replace(
    /IFCWALL\('[^']{3}([^\n]*South wall, ground)/,
    "IFCWALL('000$1",
  );
  await app.pick({ 'revision b.ifc': newer, [saved.name]: saved.bytes });
  await expect(page.getByRole('region', { name: 'Changes' })).toContainText(
    /1 change no longer fits.*South wall, ground floor is not in this model/,
  );
  expect((await app.boxOf(door))[0]).toBeCloseTo(left + 0.5, 3);
});

test('the view cube, the orthographic camera, free look and remapped keys', async ({ app, page, server }) => {
  await app.open(server.url);
  const pose = () => page.evaluate(() => window.sitewalkProbe.viewport.pose.value);
  await app.button('Top view').click();
  await app.button('Orthographic').click();
  const ridge = await app.onScreen([2, 2, 11]);
  const ground = await app.onScreen([2, 2, 0]);
  expect(ridge).toEqual({ x: expect.closeTo(ground.x), y: expect.closeTo(ground.y) });
  expect((await app.colorAt([2, 2, 0]))[0]).toBeGreaterThan(180);
  await app.click([2, 2, 0]);
  expect(await app.selectedNames()).toEqual(['South roof slope']);

  await page.keyboard.press('Shift+Digit1');
  await page.keyboard.press('o');
  const start = await pose();
  await page.mouse.down({ button: 'right' });
  await page.keyboard.down('w');
  await expect.poll(async () => (await pose()).eye[1]).toBeGreaterThan(start.eye[1] + 0.5);
  await page.keyboard.up('w');
  const flown = await pose();
  await page.mouse.move(600, 200);
  await page.mouse.up({ button: 'right' });
  expect([(await pose()).eye, (await pose()).heading === flown.heading]).toEqual([closeTo(flown.eye), false]);
  await expect(app.button('Select')).toHaveAttribute('aria-pressed', 'true');

  await page.keyboard.press('?');
  await page.getByRole('dialog', { name: 'Keys' }).getByRole('button', { name: 'Rotate' }).click();
  await page.keyboard.press('w');
  await page.reload();
  await app.ready();
  await page.keyboard.press('w');
  await expect(app.button('Rotate')).toHaveAttribute('aria-pressed', 'true');
  await expect(app.button('Move')).toHaveAttribute('title', 'Move (E)');
});

test('colours, ghosts and a script’s highlights and guards show on screen', async ({ app, page, server }) => {
  await app.open(server.url);
  const onWall = [11.2, 0, 4.6];
  const onRoof = [8, 2, 9.48];
  await page.getByRole('tab', { name: 'Colour' }).click();
  await app.button('Storey').click();
  await expect(page.getByRole('tree', { name: 'Legend' })).toContainText('First floor');
  expect(await app.colorAt(onWall).then(([red, , blue]) => red - blue)).toBeGreaterThan(90);
  await app.button('None').click();

  await page.evaluate(() => {
    const { selection, highlights } = window.sitewalk;
    highlights.define('Seen', { color: '#00ff00' });
    selection.guard(({ added }) => {
      highlights.set('Seen', added);
      return false;
    });
  });
  await app.click(onRoof);
  expect(await app.selectedNames()).toEqual([]);
  expect(await app.colorAt(onRoof).then(([red, green]) => green - red)).toBeGreaterThan(90);
});
