import { REVIEW_REGISTRY } from '../../src/features';
import { readBcf } from '../../src/features/issues/bcf/read-bcf';
import { expect, test } from '../support/fixtures.js';
import { skipDrawing } from '../support/gl-counts.js';
import { Quest } from '../support/headset.js';
import { readPdf } from '../support/pdf.js';

test.use({ viewport: { width: 400, height: 300 } });
test.beforeEach(({ app, server }) => app.openUnseen(`${server.url}?emulate=quest3`));

const LEFT = [7.27, 5.99, 0.9];
const RIGHT = [9.93, 5.99, 0.9];
const BACK = [9.93, 6.61, 0.9];

async function enterCafe(app, settings) {
  const quest = await new Quest(app).enter(settings);
  await quest.standAt([8.8, 3.6, 1.6]);
  await quest.lookAt([8.8, 6, 1.4]);
  return quest;
}

/** Presses some buttons, and puts the panel away again. */
async function choose(quest, ...labels) {
  await quest.togglePanel();
  for (const label of labels) await quest.press(label);
  await quest.togglePanel();
}

test('every panel and every tool is on the page and in the headset', async ({ app, page }) => {
  await page.setViewportSize({ width: 1000, height: 560 });
  const { titles, tools } = await app.read(({ ui, toolbox }) => ({
    titles: ui.menuPanels().map(({ title }) => title),
    tools: Object.keys(toolbox.tools),
  }));
  const toolName = () => app.read(({ toolbox }) => toolbox.toolName.value);
  const labelOf = (tool) => tool[0].toUpperCase() + tool.slice(1);

  // People comes with a walkthrough.
  for (const name of titles.map((title) => (title === 'People' ? 'Start walkthrough' : title))) {
    const [tab, button, region] = ['tab', 'button', 'region'].map((role) =>
      page.getByRole(role, { name, exact: true }),
    );
    await expect(tab.or(button).or(region).first(), `${name} on the page`).toBeVisible();
  }
  for (const tool of tools) {
    await page
      .getByRole('group', { name: 'Tool', exact: true })
      .getByRole('button', { name: labelOf(tool) })
      .click();
    expect(await toolName()).toBe(tool);
  }

  await page.setViewportSize({ width: 400, height: 300 });
  const quest = await new Quest(app).enter();
  await quest.togglePanel();
  for (const tool of tools) {
    await quest.press(labelOf(tool));
    expect(await toolName()).toBe(tool);
  }
  for (const title of titles) {
    await quest.open(title);
    expect((await quest.panelText()).split('\n').slice(0, 2)).toEqual(['Menu', title]);
  }
});

test('every kind of measurement and markup, through the panel', async ({ app }) => {
  const quest = await enterCafe(app);
  await choose(quest, 'Measure');
  const kinds = {
    Distance: [LEFT, RIGHT],
    Polyline: [LEFT, RIGHT, BACK, BACK],
    Angle: [LEFT, RIGHT, BACK],
    Area: [LEFT, RIGHT, BACK, LEFT],
    'From a face': [[11, 3, 1.5], RIGHT],
    'Shortest gap': [
      [7.6, 4.9, 1.5],
      [11, 3, 1.5],
    ],
    'Clear size': [[10.3, 4, 0]],
    Level: [RIGHT],
    Coordinates: [RIGHT],
    Volume: [[11, 3, 1.5]],
    Slope: [[9, 5, 0]],
  };
  for (const [kind, points] of Object.entries(kinds)) {
    await choose(quest, kind);
    for (const point of points) await quest.click(point);
  }
  await choose(quest, 'Distance', 'Lock Z');
  await quest.click([9, 5, 0]);
  await quest.togglePanel();
  for (const key of ['Length', '7', "'", 'Apply']) await quest.press(key);
  await quest.togglePanel();
  const readings = () =>
    app.read(({ ui }) =>
      ui
        .panel('measurements')
        .rows()[0]
        .items.map(({ label }) => label),
    );
  expect(await readings()).toEqual([
    '2.660 m',
    '3.280 m',
    '90°',
    '0.825 m²',
    '1.070 m',
    '3.350 m',
    expect.stringMatching(/^Height 2.950 m, Width/),
    '+0.900 m',
    'X 9.930 m, Y 5.990 m, Z 0.900 m',
    '3.499 m³',
    'Flat',
    '2.134 m',
  ]);

  await choose(quest, 'Menu', 'Measurements', '2.134 m');
  await quest.dragThrough([(await app.handle('point-1')).spot, [9.5, 5.2, 1.2], RIGHT]);
  expect((await readings()).at(-1)).toBe('1.629 m');

  await choose(quest, 'Menu', 'Tools', 'Draw', 'Amber');
  for (const kind of ['On surfaces', 'Arrow', 'Cloud']) {
    await choose(quest, kind);
    await quest.dragThrough([
      [11, 3, 1],
      [11, 3.6, 1.2],
      [11, 4, 2],
    ]);
  }
  await choose(quest, 'In the air');
  await quest.reach('right', [9, 4, 1.3]);
  await quest.set('right', 'trigger', 1);
  await quest.reach('right', [9.3, 4, 1.5]);
  await quest.set('right', 'trigger', 0);
  expect((await app.records('sketch')).map(({ kind }) => kind)).toEqual([
    'stroke',
    'arrow',
    'cloud',
    'stroke',
  ]);
});

test('sections, visibility and search, on windows that are pinned, carried and called back', async ({
  app,
  page,
}) => {
  const quest = await enterCafe(app);
  const pinned = () =>
    page.evaluate(() =>
      window.sitewalkProbe.headset.value.windows.pinned.value.map(({ pose }) => pose.frame.origin),
    );

  await test.step('cut along a wall, sweep a second plane, and box a storey', async () => {
    await choose(quest, 'Section');
    await quest.click([11, 3, 1.5]);
    await choose(quest, 'Flip', 'Nudge in');
    await choose(quest, 'Menu', 'Sections', 'Add a plane', 'Menu', 'Tools', 'Sweeping');
    await quest.reach('right', [9, 4, 1.3]);
    await quest.aim('right', [9, 9, 1.3]);
    await quest.set('right', 'trigger', 1);
    await quest.set('right', 'trigger', 0);
    expect(await app.records('section')).toMatchObject([
      { origin: { 0: expect.closeTo(11, 3) }, normal: [1, 0, 0] },
      { origin: { 1: expect.closeTo(4, 3) }, normal: [0, -1, 0] },
    ]);
    await quest.lookAt([8.8, 6, 1.4]);
    await choose(quest, 'Switch off', 'Along a face', 'Menu', 'Sections', 'Box the storey');
    await quest.dragArrow('face-x+', [-2, 0, 0]);
    expect((await app.records('section-box'))[0].size[0]).toBeCloseTo(17.6, 3);
  });

  await test.step('pin one, use it after a teleport, carry it, and call it back', async () => {
    await quest.togglePanel();
    await quest.open('Visibility', 'Pin');
    const [first] = await pinned();
    expect(Math.hypot(first[0], first[1], first[2] - 1.6)).toBeCloseTo(1.25, 2);
    await quest.standAt([10.8, 3, 1.6]);
    await quest.press('Loft');
    expect(await app.records('visibility')).toHaveLength(1);
    await quest.aim('right', await quest.spotOf('Title bar'));
    await quest.set('right', 'squeeze', 1);
    await quest.aim('right', [14, 1, 2]);
    await quest.set('right', 'squeeze', 0);
    expect((await pinned())[0]).not.toEqual(first);
    await quest.togglePanel();
    await quest.press('Call the panels back');
    const { origin, direction } = await quest.head();
    const middle = await page.evaluate(
      ([at]) => window.sitewalkProbe.headset.value.playArea.toProject(at),
      await pinned(),
    );
    expect((middle[0] - origin[0]) * direction[0] + (middle[1] - origin[1]) * direction[1]).toBeGreaterThan(
      1.2,
    );
  });

  await test.step('scroll with the stick, and search with accents', async () => {
    await quest.open('Search');
    const top = await quest.panelText();
    await quest.aim('right', await quest.spotOf('Select these'));
    await quest.stick('right', 0, -1);
    await expect.poll(() => quest.panelText()).not.toContain('Select these');
    await quest.stick('right', 0, 1);
    await expect.poll(() => quest.panelText()).toBe(top);
    await quest.stick('right', 0, 0);
    for (const key of ['Filter', 'C', 'a', 'f', 'éñø', 'é', 'Apply']) await quest.press(key);
    expect(await quest.panelText()).toMatch(/Café\n\d+ of/);
    await quest.press('Close the panel');
    expect(await pinned()).toEqual([]);
  });
});

test('an issue from the viewfinder to BCF and PDF, and back to its view with the horizon level', async ({
  app,
  page,
}) => {
  const quest = await enterCafe(app, { keyboard: 'system' });
  await choose(quest, 'Issue');
  await quest.reach('right', [8.8, 4.1, 1.28]);
  await page.evaluate(() => {
    window.glCounts.skipsDrawing = false;
  });
  await quest.tap('right', 'trigger');
  await expect(page.getByRole('textbox', { name: 'Headset keyboard' })).toBeFocused();
  await page.evaluate(skipDrawing);
  await quest.lookAt([8.8, 6, 1.4]);
  await page.keyboard.insertText('Zu hoch für');
  await quest.type(' us');
  await quest.press('Apply');
  await quest.frames();
  for (const label of ['Priority', 'High', 'Comment']) await quest.press(label);
  await page.keyboard.insertText('Lower it');
  await page.keyboard.press('Enter');

  const [{ camera, snapshot }] = await app.records('view');
  expect(camera.forward[2], 'through the frame, which is below the eyes').toBeLessThan(-0.15);
  expect(await app.selectedNames()).toEqual(['Counter']);
  const [red, green, blue] = await app.middleOf(snapshot);
  expect(blue, 'the selected counter').toBeGreaterThan(Math.max(red + 30, green));

  await quest.open('Export');
  const records = readBcf((await app.download(() => quest.press('BCF 3.0'))).bytes, REVIEW_REGISTRY);
  expect(records).toEqual(
    expect.arrayContaining(
      [{ title: 'Zu hoch für us', priority: 'High' }, { text: 'Lower it' }, { snapshot }].map((part) =>
        expect.objectContaining(part),
      ),
    ),
  );
  expect(await readPdf((await app.download(() => quest.press('PDF report'))).bytes)).toMatchObject([
    {},
    { text: expect.stringContaining('Zu hoch für us'), pictures: 1 },
  ]);

  await quest.standAt([3, 3, 4.8]);
  await quest.lookAt([0, 3, 4.8]);
  await quest.open('Issues', 'Go to its view');
  const { origin, direction } = await quest.head();
  expect([...origin, direction[1], direction[2]]).toEqual(
    [8.8, 3.6, 1.6, 1, 0].map((value) => expect.closeTo(value, 1)),
  );
});
