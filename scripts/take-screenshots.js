import { chromium } from '@playwright/test';
import { launchOptions } from '../tests/support/browser.js';
import { serve } from '../tests/support/cli.js';
import { Quest } from '../tests/support/headset.js';
import { countGlCalls } from '../tests/support/gl-counts.js';
import { App } from '../tests/support/page.js';
import { openOnDevice } from '../tests/support/strict-headset.js';

async function desktop(app, url) {
  const { page } = app;
  await page.setViewportSize({ width: 1500, height: 860 });
  await app.open(url);
  await page.evaluate(() => {
    window.sitewalk.run({ type: 'section', origin: [8, 5, 4.7], normal: [0, 0, 1] });
    window.sitewalk.run({ type: 'measure', from: [0, 0, 4.7], to: [11, 0, 4.7] });
    window.sitewalk.run({ type: 'note', at: [4, 5, 4.7], text: 'Can this column go?' });
    window.sitewalkProbe.viewport.setPose({ eye: [21.5, -16.5, 19.5], heading: 0.56, pitch: -0.6 });
  });
  await app.button('Move').click();
  await app.click([14.5, 6, 4.2]);
  await app.dragArrow('arrow-y', [0, -0.5, 0]);
  await page.mouse.move(0, 0);
  await page.getByText('Pset_WallCommon').waitFor();
  await app.settled();
}

async function headset(app, url) {
  await app.page.setViewportSize({ width: 1500, height: 860 });
  await app.open(`${url}?emulate=quest3`);
  await app.page.evaluate(() =>
    window.sitewalk.run({ type: 'measure', from: [7.27, 5.99, 0.9], to: [9.93, 5.99, 0.9] }),
  );
  const quest = await new Quest(app).enter();
  await quest.click([7.5, 5, 1]);
  await quest.lookAt([6.8, 5.4, 1.2]);
  await quest.togglePanel();
  await quest.press('Move');
  await quest.aim('right', await app.pointOnArrow('arrow-x'), 4);
}

async function inHeadset(app, url, settings) {
  await app.page.setViewportSize({ width: 1100, height: 640 });
  await app.open(`${url}?emulate=quest3`);
  return new Quest(app).enter(settings);
}

const modelsLoaded = ({ page }) =>
  page.waitForFunction(() =>
    [...window.sitewalkProbe.headset.value.view.models.values()].every(({ isLoaded }) => isLoaded),
  );

async function guide(app, url) {
  const quest = await inHeadset(app, url, { guide: 'wanted' });
  await quest.standAt([6, 1.2, 1.6]);
  await quest.lookAt([6, 6, -0.4]);
  await quest.reach('left', [5.88, 1.62, 1.17]);
  await quest.reach('right', [6.12, 1.62, 1.17]);
  await quest.aim('left', [3, 9, 1]);
  await quest.aim('right', [6, 19, 30]);
  await modelsLoaded(app);
  await quest.frames(6);
}

async function viewfinder(app, url) {
  const quest = await inHeadset(app, url);
  await app.run({
    type: 'sketch',
    kind: 'cloud',
    points: [
      [7.1, 5.98, 0.1],
      [10.1, 5.98, 0.1],
      [10.1, 5.98, 1.1],
      [7.1, 5.98, 1.1],
    ],
  });
  await quest.standAt([8.3, 1.6, 1.6]);
  await quest.lookAt([8.3, 6, 0.7]);
  await quest.togglePanel();
  await quest.press('Issue');
  await quest.togglePanel();
  await quest.reach('right', [8.34, 2.02, 1.35]);
  await quest.aim('right', [9, 6, 3], 6);
}

async function tabletop(app, url) {
  const quest = await inHeadset(app, url);
  await app.run({ type: 'section', origin: [0, 0, 5], normal: [0, 0, 1] });
  await quest.lookAt([4, 40, 1.6]);
  await quest.togglePanel();
  await quest.open('Views', 'Tabletop');
  await quest.use('hand');
  await quest.lookAt([8, 2, 0]);
  await modelsLoaded(app);
  await quest.frames(8);
}

/** The emulator has no gaze and pinch, so this is the left eye of the strict runtime. */
async function dock(app, url) {
  await app.page.addInitScript(countGlCalls);
  const wearer = await openOnDevice(app, url, 'visionPro');
  await wearer.device((device) => Object.assign(device, { eyeSize: 1800 }).eyeSize);
  await wearer.enter();
  await wearer.standAt([7.2, 1.6, 1.6]);
  await wearer.lookAt([7.2, 6, 1]);
  await wearer.click([7.5, 5, 1]);
  await wearer.togglePanel();
  await wearer.press('Move');
  await wearer.showLeftEye(900);
}

async function walkthrough(app, url) {
  const { page } = app;
  await page.setViewportSize({ width: 1500, height: 860 });
  await app.open(url);
  await app.button('Start walkthrough').click();
  const link = await page.getByRole('textbox', { name: 'Guest link' }).inputValue();
  const goTo = (person, feet, heading) =>
    person.read(({ workspace }, pose) => workspace.navigation.goTo({ pose }), { feet, heading });
  const join = async (address) =>
    new App(await browser.newPage({ viewport: { width: 400, height: 300 } })).open(address);
  const walker = await join(link);
  const wearer = await join(link.replace('#', '?emulate=quest3#'));
  await goTo(walker, [9.6, 4.6, 0], 1.9);
  await goTo(app, [8.4, 0.9, 0], 0.1);
  const quest = await new Quest(wearer).enter();
  await quest.standAt([6.5, 3.7, 1.6]);
  await quest.lookAt([9.6, 3.6, 1.3]);
  await quest.aim('right', [8.4, 6, 0.7], 8);
  await page.waitForTimeout(2000);
}

/** Takes its picture from the exported SVG. */
async function sheet(app, url) {
  const { page } = app;
  await app.open(url);
  const choose = async (...labels) => {
    for (const name of labels)
      await page
        .getByRole('button', { name, exact: true })
        .or(page.getByRole('treeitem', { name }))
        .first()
        .click();
  };
  await page.getByRole('tab', { name: 'Drawings' }).click();
  await app.run({ type: 'section', origin: [13, 5, 0], normal: [1, 0, 0] });
  for (const first of ['Ground floor', 'First floor', 'South', 'From the section plane'])
    await choose(first, 'All drawings');
  const [ground, upper, south, section] = await app.records('drawing');
  await app.run({ type: 'sheet', number: 'A-101', label: 'Plans, section and elevation', paper: 'A2' });
  const [{ id }] = await app.records('sheet');
  await app.run({ type: 'drawing', id: section.id, name: 'Section A-A' });
  const places = [
    [ground, [8.3, 3.6, 1.2], [22, 18.4], [165, 305]],
    [upper, [8.3, 3.6, 4.4], [22, 18.4], [430, 305]],
    [south, [8.3, 0, 5.2], [22, 13], [165, 125]],
    [{ ...section, name: 'Section A-A' }, [13, 4.5, 5.2], [22, 13], [430, 125]],
  ];
  for (const [{ id: drawing, name }, centre, [width, height], at] of places)
    await app.run({ type: 'viewport', drawing, name, centre, width, height, scale: 100, sheet: id, at });
  const add = ({ id: drawing }, kind, points, more) =>
    app.run({ type: 'annotation', drawing, kind, points, ...more });
  for (const plan of [ground, upper]) {
    const on = (...points) => points.map(([x, y]) => [x, y, plan.origin[2]]);
    await add(plan, 'dimension', on([0, 10], [16, 10], [8, 11.9]), { direction: [1, 0, 0] });
    await add(plan, 'dimension', on([0, 0], [0, 10], [-1.5, 5]), { direction: [0, 1, 0] });
    await add(plan, 'dimension', on([0, 10], [11, 10], [16, 10], [8, 11.1]), {
      direction: [1, 0, 0],
    });
    await add(plan, 'stamp', on([17.8, 10.5]), { block: 'north arrow' });
  }
  for (const height of [0, 3.2, 6.4]) await add(section, 'level', [[13, 11.2, height]]);
  await page.getByRole('tab', { name: 'Sheets' }).click();
  const { bytes } = await app.download(() => choose('SVG'));
  await page.setViewportSize({ width: 1782, height: 1260 });
  const source = `data:image/svg+xml;base64,${Buffer.from(bytes).toString('base64')}`;
  await page.goto('about:blank');
  await page.setContent(`<body style="margin:0"><img width="1782" style="display:block" src="${source}">`);
}

const asked = process.argv.slice(2);
const browser = await chromium.launch(launchOptions());
try {
  for (const renderer of [desktop, headset, guide, viewfinder, tabletop, dock, sheet, walkthrough]) {
    if (asked.length > 0 && !asked.includes(renderer.name)) continue;
    // Each picture starts from an empty review, and so from a data folder of its own.
    const server = await serve();
    try {
      const page = await browser.newPage();
      page.setDefaultTimeout(120_000);
      await renderer(new App(page), server.url);
      await page.screenshot({ path: `docs/images/${renderer.name}.png` });
      await page.close();
    } finally {
      server.stop();
    }
  }
} finally {
  await browser.close();
}
