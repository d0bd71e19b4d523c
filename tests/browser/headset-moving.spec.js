import { expect, test } from '../support/fixtures.js';
import { Quest } from '../support/headset.js';

test.use({ viewport: { width: 400, height: 300 } });
test.beforeEach(({ app, server }) => app.openUnseen(`${server.url}?emulate=quest3`));

const closeTo = (point, digits) => point.map((value) => expect.closeTo(value, digits));
const COUNTER = [
  [7.27, 5.99, 0.9],
  [9.93, 5.99, 0.9],
];

test('the guide follows a newcomer, and does not come back', async ({ app, page }) => {
  const quest = await new Quest(app).enter({ guide: 'wanted' });
  const tips = () => page.evaluate(() => window.sitewalkProbe.headset.value.view.tipTexts.join());
  await expect.poll(tips).toMatch(/Select.*Teleport, turn.*Step back.*Tools.*Grab/);
  expect(await quest.panelText()).toContain('Select something (1 of 4)');
  await quest.click([11, 3, 1.5]);
  await quest.teleport([9, 4, 0]);
  expect(await quest.panelText()).toContain('Turn (3 of 4)');
  await quest.stick('right', 1, 0);
  await quest.stick('right', 0, 0);
  await quest.togglePanel();
  await quest.open('Settings', 'Show the guide');
  await quest.togglePanel();
  await quest.press('Skip the guide');
  expect(await quest.panelText()).toBe('');
  expect(await page.evaluate(() => localStorage.getItem('sitewalk-guide'))).toBe('done');
});

test('walking, flying, turning smoothly, other eyes, the other hand, and jumps', async ({ app, page }) => {
  const quest = await new Quest(app).enter();
  const eye = async () => (await quest.head()).origin;
  const vignette = () => page.evaluate(() => window.sitewalkProbe.headset.value.locomotion.vignette);
  await quest.togglePanel();

  await test.step('walk up the stair, and into a wall that holds', async () => {
    await quest.open('Settings', 'Walk', 'Smooth');
    await quest.standAt([3.4, 9.1, 1.6]);
    await quest.lookAt([20, 9.1, 1.6]);
    await quest.stick('left', 0, 1);
    await expect.poll(vignette).toBe(1);
    await expect.poll(eye).toEqual(closeTo([10.78, 9.1, 4.8], 1));
    await quest.stick('left', 0, 0);
    await expect.poll(vignette).toBe(0);
  });

  await test.step('fly, with the hands the other way round', async () => {
    await quest.press('Fly');
    await quest.press('Left-handed');
    await quest.aim('right', [11, 9.1, 40]);
    await quest.stick('right', 0, 1);
    await expect.poll(async () => (await eye())[2]).toBeGreaterThan(7);
    await quest.stick('right', 0, 0);
    const before = await quest.head();
    await quest.stick('left', 0.5, 0);
    await quest.stick('left', 0, 0);
    const turn = Math.acos((await quest.head()).direction[0] / before.direction[0]);
    expect([turn > 0.005, turn < 0.6]).toEqual([true, true]);
  });

  await test.step('jump to a storey, a room, the plan and a saved view, at other eye heights', async () => {
    await quest.open('Settings', 'Child');
    await quest.open('Views', 'First floor');
    expect((await eye())[2]).toBeCloseTo(3.2 + 1.05, 3);
    await quest.open('Settings', 'Wheelchair');
    await quest.open('Views', 'Rooms', '0.03 Kitchen');
    const inKitchen = await quest.head();
    expect(inKitchen.origin).toEqual([
      expect.closeTo(13.4, -0.7),
      expect.closeTo(8, -0.6),
      expect.closeTo(1.2, 3),
    ]);
    await quest.open('Tools');
    await quest.open('Views');
    while (!(await quest.spotOf('Save view'))) await quest.press('Scroll up');
    await quest.press('Save view');
    await quest.press('Apply');
    await quest.click(await quest.spotOf('Small plan', 0, [0.3, 0.6]));
    expect((await eye())[0]).toBeLessThan(6);
    await quest.press('View 1');
    expect(await quest.head()).toEqual({
      origin: closeTo(inKitchen.origin, 3),
      direction: closeTo(inKitchen.direction, 3),
    });
  });
});

test('the tabletop: grabbed, resized, measured on, seen in the room, and stood in', async ({ app, page }) => {
  const quest = await new Quest(app).enter();
  const scale = () => app.read(({ workspace }) => workspace.navigation.viewer.value.scale);
  await app.run({ type: 'section', origin: [0, 0, 2], normal: [0, 0, 1] });
  await quest.togglePanel();
  await quest.press('Measure');
  await quest.open('Views', 'Tabletop');
  await quest.togglePanel();
  expect(await scale()).toBe(20);

  const left = [4, 0, 4];
  const right = [10, 0, 4];
  await quest.reach('left', left);
  await quest.reach('right', right);
  for (const hand of ['left', 'right']) await quest.set(hand, 'squeeze', 1);
  await quest.reach('right', [16, 0, 4]);
  for (const hand of ['left', 'right']) await quest.set(hand, 'squeeze', 0);
  const held = await scale();
  expect(held).toBeCloseTo(10, 0);
  expect((await quest.tracked(right)).subtract(quest.hands.right).length()).toBeLessThan(0.1);

  // From here no ray passes near the cut column, which would catch it.
  await quest.reach('right', [9, 4.5, 4]);
  for (const [x, y, z] of COUNTER) await quest.click([x + 0.02, y - 0.02, z + 0.02]);
  expect((await app.records('measurement'))[0].points).toEqual(COUNTER.map((point) => closeTo(point, 3)));

  await quest.lookAt([8, 5, 6]);
  await quest.togglePanel();
  await quest.press('Passthrough');
  await expect
    .poll(() =>
      page.evaluate(
        () =>
          window.sitewalkProbe.headset.value?.head &&
          window.sitewalkProbe.emulator.activeSession.environmentBlendMode,
      ),
    )
    .toBe('alpha-blend');
  expect(await scale()).toBe(held);

  await quest.reach('right', [9, 3.5, 5]);
  await quest.aim('right', [9, 4, 0]);
  await quest.stick('right', 0, 1);
  await quest.stick('right', 0, 0);
  expect([await scale(), (await quest.head()).origin]).toEqual([1, closeTo([9, 4, 1.6], 2)]);
});

test('bare hands take over in mid-measurement, and select, drag, teleport, type and hold the model', async ({
  app,
  page,
}) => {
  const quest = await new Quest(app).enter();
  await quest.standAt([8.5, 3.4, 1.6]);
  await quest.lookAt([8.5, 6, 1.4]);
  await quest.togglePanel();
  await quest.press('Measure');
  await quest.togglePanel();
  await quest.click(COUNTER[0]);
  await quest.use('hand');
  await quest.click(COUNTER[1]);
  expect((await app.records('measurement'))[0].points).toEqual(COUNTER.map((point) => closeTo(point, 3)));
  await expect
    .poll(() =>
      page.evaluate(() =>
        [...window.sitewalkProbe.headset.value.view.models.values()].map(({ isLoaded }) => isLoaded),
      ),
    )
    .toEqual([true, true]);

  const use = async (...labels) => {
    await quest.raisePalm();
    for (const label of labels) await quest.press(label);
    await quest.raisePalm(false);
    expect(await quest.panelText()).toBe('');
  };
  await use('Move');
  await quest.click([7.55, 4.86, 1.2]);
  await quest.dragArrow('arrow-x', [0.51, 0, 0]);
  expect(await app.records('move')).toMatchObject([{ by: [0.5, 0, 0] }]);

  await use('Note');
  await quest.click([9.5, 5, 0]);
  await quest.type('Hi');
  await quest.press('Pin note');
  await use('Draw');
  await quest.dragThrough([
    [9, 5, 0],
    [10, 5.5, 0],
  ]);
  await use('Section');
  await quest.click([9.5, 4.5, 0]);
  for (const type of ['note', 'sketch', 'section']) expect(await app.records(type)).toHaveLength(1);

  await quest.throwTowards('left', [6, 4, 0]);
  await quest.tap('left', 'trigger');
  expect((await quest.head()).origin).toEqual(closeTo([6, 4, 1.6], 1));

  await use('Menu', 'Views', 'Tabletop');
  const before = await quest.tracked([8, 5, 0]);
  await quest.set('left', 'trigger', 1);
  await quest.pose('left', quest.hands.left.addInPlaceFromFloats(0.1, 0, 0), quest.gaze);
  await quest.frames();
  await quest.set('left', 'trigger', 0);
  expect((await quest.tracked([8, 5, 0])).x - before.x).toBeCloseTo(0.1, 1);
  await use('Menu', 'Tools', 'Stand');
  await quest.click([12, -3, -0.02]);
  await quest.frames();
  expect((await quest.head()).origin).toEqual(closeTo([12, -3, 1.58], 2));

  await quest.use('controller');
  await quest.togglePanel();
  await quest.press('Undo');
  expect(await app.records('section')).toEqual([]);
});
