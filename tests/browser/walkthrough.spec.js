import { unzipSync } from 'fflate';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { serveWith } from '../support/cli.js';
import { expect, test } from '../support/fixtures.js';
import { skipDrawing } from '../support/gl-counts.js';
import { Quest } from '../support/headset.js';
import { staticHost } from '../support/static-host.js';

const SMALL = { width: 400, height: 300 };
const eyeOf = (app) => app.read(({ workspace }) => workspace.navigation.viewer.value.eye);
const near = (point, digits = 1) => point.map((value) => expect.closeTo(value, digits));
const apart = (a, b) => Math.hypot(...a.map((value, axis) => value - b[axis]));
const reviewOf = (app) => app.read(({ workspace }) => Object.fromEntries(workspace.review.records.value));
const saveState = (app) => app.read(({ saveState: state }) => state.value.kind);
const linkOn = ({ page }) => page.getByRole('textbox', { name: 'Guest link' }).inputValue();

async function addStop(app, eye, at, name, caption) {
  await app.lookFrom(eye, at);
  await app.button('Add this view').click();
  await app.page.keyboard.type(`${name}\n`);
  await expect(app.page.getByRole('textbox', { name: 'Caption' })).toBeFocused();
  await app.page.keyboard.type(`${caption}\n`);
}

async function makeTour(app) {
  await app.page.getByRole('tab', { name: 'Tours' }).click();
  await app.button('New tour').click();
  await addStop(app, [3, 2, 1.6], [8, 6, 1.6], 'Café', 'The <b>café</b>');
  await addStop(app, [6, 2, 4.85], [6, 8, 4.85], 'Studio', 'Upstairs');
}

test('a host, a guest in a headset and a viewer gather, tour, edit, lose the server and end with one review', async ({
  app: host,
  page,
  anotherPerson,
}) => {
  let server = await serveWith({});
  try {
    await page.setViewportSize({ width: 1100, height: 640 });
    await host.openUnseen(server.url);
    await makeTour(host);
    await host.button('Start walkthrough').click();
    const link = await linkOn(host);
    await host.button('Invite').click();
    await page.getByLabel('They join as').selectOption('Viewer');
    await page.keyboard.press('Escape');

    const guest = await anotherPerson(SMALL);
    const viewer = await anotherPerson({ width: 800, height: 480 });
    const fetched = [];
    guest.page.context().on('request', (request) => fetched.push(request.url()));
    await guest.openUnseen(link.replace('#', '?emulate=quest3#'));
    await viewer.open(await linkOn(host));
    expect((await guest.stats()).elements).toBe((await host.stats()).elements);
    await expect(
      viewer.page.getByRole('group', { name: 'Tool', exact: true }).getByRole('button'),
    ).toHaveText(['Point', 'Go there', 'Comment']);
    await expect(viewer.button('Comment')).toBeDisabled();
    await viewer.page.getByRole('treeitem', { name: 'Guest 3' }).click();
    await viewer.button('Change your name').last().click();
    await viewer.page.keyboard.type('<i>Client</i>\n');
    await expect(page.getByRole('tree', { name: 'People' }).getByRole('treeitem')).toHaveText([
      /Host/,
      /Guest 2/,
      /<i>Client<\/i>/,
    ]);
    const quest = await new Quest(guest).enter();

    // Gathered, the headset is moved once, with a fade, and the viewer sees the guest there.
    await page.getByRole('tab', { name: 'Views' }).click();
    await page.getByRole('treeitem', { name: 'First floor' }).click();
    await guest.page.evaluate(() => {
      const { headset, session } = window.sitewalkProbe;
      window.moves = [];
      let last = headset.value.head.origin;
      session.current.value.workspace.navigation.viewer.subscribe(({ eye }) => {
        if (eye.join() !== last.join()) window.moves.push(headset.value.locomotion.fade > 0);
        last = eye;
      });
    });
    const hostEye = await eyeOf(host);
    const seenBy = (app, name) =>
      app.read(
        ({ presence }, wanted) =>
          presence.poseOf(presence.people.value.find((person) => person.name === wanted)?.peer)?.head.origin,
        name,
      );
    await expect.poll(() => seenBy(guest, 'Host')).toEqual(hostEye);
    await expect.poll(() => seenBy(viewer, 'Host')).toEqual(hostEye);
    await host.button('Gather').click();
    for (const person of [guest, viewer])
      await expect.poll(async () => apart(await eyeOf(person), hostEye)).toBeLessThan(1.5);
    expect(await guest.page.evaluate(() => window.moves)).toEqual([true]);

    await page.getByRole('tab', { name: 'Tours' }).click();
    await host.button('Play').click();
    await expect(viewer.page.getByRole('region', { name: 'Tour', exact: true })).toContainText(
      'The <b>café</b>',
    );
    await expect.poll(() => quest.panelText()).toContain('The <b>café</b>');
    await host.button('Next').click();
    for (const person of [guest, viewer]) await expect.poll(() => eyeOf(person)).toEqual(near([6, 2, 4.83]));
    await host.button('End tour').click();

    await quest.standAt([6, 2, 1.6]);
    await quest.lookAt([6, 6, 1.6]);
    await viewer.lookFrom([6, 4, 1.2], [6, 2, 1.2]);
    await expect
      .poll(async () => (await viewer.colorAt([6, 2, 1.2]))[0], 'the guest’s green')
      .toBeLessThan(80);
    await viewer.page.getByRole('treeitem', { name: 'Guest 2' }).click();
    await viewer.button('Watch').click();
    await expect.poll(() => eyeOf(viewer)).toEqual(near([6, 2, 1.6]));

    // Both drag at once, and each sees the other's element move before it is let go.
    await host.lookFrom([3, 2, 1.6], [4, 5, 1.2]);
    await host.button('Move').click();
    await host.click([4, 5, 1.2]);
    await quest.lookAt([7.5, 5, 1.2]);
    await quest.togglePanel();
    for (const label of ['All tools', 'Move']) await quest.press(label);
    await quest.togglePanel();
    await quest.click([7.5, 5, 1.2]);
    const [hosts] = await host.selectedNames();
    const [guests] = await guest.selectedNames();
    const [hostsX] = await host.boxOf(hosts);
    const [guestsX] = await host.boxOf(guests);
    await host.dragArrow('arrow-x', [0.5, 0, 0], () =>
      quest.dragArrow('arrow-x', [1, 0, 0], async () => {
        await expect
          .poll(async () => [(await guest.boxOf(hosts))[0], (await host.boxOf(guests))[0]])
          .toEqual(near([hostsX + 0.5, guestsX + 1], 3));
        expect(await viewer.records('move')).toEqual([]);
      }),
    );
    await expect(page.getByRole('contentinfo')).toContainText('Saved on the host’s disk');

    await server.stop('SIGKILL');
    await page.keyboard.press('Control+z');
    await quest.dragArrow('arrow-x', [0.5, 0, 0]);
    await expect(page.getByRole('contentinfo')).toContainText('Not saved: there is no connection');
    server = await serveWith({ data: server.data, port: server.port });
    await expect.poll(() => Promise.all([host, guest].map(saveState))).toEqual(['saved', 'saved']);
    await viewer.page.reload();
    await viewer.ready();
    for (const person of [host, guest, viewer])
      await expect
        .poll(async () => (await person.records('move')).map(({ by }) => by[0]).sort())
        .toEqual([0.5, 1]);
    expect([await reviewOf(guest), await reviewOf(viewer)]).toEqual([
      await reviewOf(host),
      await reviewOf(host),
    ]);

    await quest.togglePanel();
    const { bytes } = await guest.download(() => quest.open('Export', 'Export IFC'));
    await host.button('Invite').click();
    const received = await host.download(() =>
      page.getByRole('treeitem', { name: 'sample-reviewed.ifc' }).click(),
    );
    const exports = join(server.data, 'rooms', readdirSync(join(server.data, 'rooms'))[0], 'exports');
    const exported = (app) =>
      app.page.evaluate(async () => new TextDecoder().decode(await window.sitewalk.exportIfc()));
    const all = [
      received.bytes,
      readFileSync(join(exports, readdirSync(exports)[0])),
      await exported(host),
      await exported(viewer),
    ];
    expect(all.map((each) => String(each) === String(bytes))).toEqual([true, true, true, true]);
    expect(String(bytes)).not.toBe(readFileSync('assets/sample.ifc', 'utf8'));
    expect(
      fetched.filter((url) => /[-.]worker-|\.wasm|mesher/.test(url)),
      'the headset reads no IFC',
    ).toEqual([]);
  } finally {
    await server.stop();
  }
});

test('over HTTPS, a visitor joins by typing the code, and the owner’s models follow', async ({
  app: host,
  page,
  anotherPerson,
}) => {
  const server = await serveWith({}, '--lan');
  try {
    const guest = await anotherPerson({ width: 800, height: 480 });
    // With this, the server takes a request on loopback for one from the network.
    await guest.page.context().setExtraHTTPHeaders({ 'X-Forwarded-For': '192.0.2.1' });
    await guest.page.addInitScript(skipDrawing);
    await guest.page.goto(`${server.url}?probe`);
    await guest.page.getByLabel('Join code').pressSequentially('00000000');
    await expect(guest.page.getByRole('alert')).toContainText('that code is wrong or has expired');
    await guest.page
      .getByLabel('Join code')
      .pressSequentially(/Join code: ([\d ]{9})/.exec(server.output)[1]);
    await guest.ready();
    await guest.button('Comment').click();
    await guest.click([8, 0, 3]);
    await guest.page.getByRole('textbox', { name: 'Note text' }).fill('<img src=x>');
    await guest.button('Pin note').click();

    await host.openUnseen(server.url);
    await host.button('Start walkthrough').click();
    // The note also reaches the host through their project, so it does not show that the walkthrough has begun.
    await expect(page.getByRole('textbox', { name: 'Guest link' })).toBeVisible();
    await expect.poll(() => host.records('note')).toMatchObject([{ text: '<img src=x>', author: 'Guest 1' }]);
    await host.pick({ 'small.ifc': readFileSync('tests/fixtures/small.ifc') }, 'Add models');
    await expect(guest.page).toHaveTitle('sample.ifc, small.ifc · Sitewalk');
    await page.reload();
    await host.ready();
    await host.button('Invite').click();
    await host.button('End for everyone').click();
    await Promise.all([page.waitForEvent('load'), host.button('End for everyone?').click()]);
    await expect(guest.page.getByRole('region', { name: 'People' })).toContainText('has ended');
    await host.ready();
    expect(await host.records('note'), 'the host keeps the review').toHaveLength(1);
  } finally {
    await server.stop();
  }
});

test('a tour is exported as a folder, and plays from a static host', async ({
  app,
  page,
  server,
  anotherPerson,
}) => {
  await app.openUnseen(server.url);
  await makeTour(app);
  const files = unzipSync((await app.download(() => app.button('Export as a site').click())).bytes);
  const host = await staticHost(files);
  await page.close();
  const visitor = await (await anotherPerson({ width: 800, height: 480 })).openUnseen(`${host.url}tour/`);
  await expect(visitor.page.getByRole('region', { name: 'Tour', exact: true })).toContainText(
    'The <b>café</b>',
  );
  await visitor.button('Next').click();
  expect(await eyeOf(visitor)).toEqual(near([6, 2, 4.85], 3));
  await visitor.button('All tools').click();
  await expect(visitor.button('Start walkthrough')).toHaveAttribute('title', /needs the sitewalk program/);
  host.stop();
});
