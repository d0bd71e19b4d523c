import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { smoothTowards } from '../../../src/desktop/follower';
import { createReviewDocument } from '../../../src/features';
import { ServedModel } from '../../../src/features/collaboration/client/served-model';
import { decodePoses, encodePose, RELAYED_POSE_BYTES } from '../../../src/features/collaboration/pose-codec';
import { Presence } from '../../../src/features/collaboration/presence';
import { currentView } from '../../../src/features/views/ui/capture-view';
import { ifcEditsFor } from '../../../src/formats/ifc/ifc-edits';
import { distance } from '../../../src/geometry/math/vector';
import { assemble } from '../../support/assemble.js';
import { serve } from '../../support/cli.js';
import { openSample } from '../../support/reviewer.js';
import {
  allSee,
  apiOf,
  attend,
  cableTo,
  guestOf,
  hostOn,
  linkFor,
  note,
  notesOf,
  SAMPLE_MODELS,
  saved,
  saveStateOf,
  seatFor,
  until,
} from '../../support/rooms.js';

let server;
beforeAll(async () => {
  server = await serve();
});
afterAll(() => server.stop());

const columnOf = (person) => person.model.elements.find(({ className }) => className === 'IfcColumn').name;
const recordsOf = ({ review }) => Object.fromEntries(review.records.value);

describe('in a walkthrough', () => {
  it('a guest gets the whole review, and undo takes back only one’s own work', async () => {
    const host = await hostOn(server, note(await openSample(), 'Before'));
    const guest = await guestOf(server, host, 'editor');
    await allSee([guest], ['Before']);
    const names = [columnOf(host)];
    host.run({ type: 'move', names, by: [1, 0, 0] });
    guest.run({ type: 'move', names, by: [0, 2, 0] });
    await until(() =>
      [host, guest].forEach((person) => expect(person.offsetOf(names[0])).toEqual([1, 2, 0])),
    );
    host.toolbox.undo();
    await until(() => expect(guest.offsetOf(names[0])).toEqual([0, 2, 0]));

    guest.run({ type: 'edit-note', id: guest.records('note')[0].id, text: 'Reworded' });
    await allSee([host], ['Reworded']);
    host.toolbox.undo();
    await saved(host, guest);
    expect([notesOf(host), recordsOf(host)]).toEqual([['Reworded'], recordsOf(guest)]);
    expect(Buffer.from(host.exportIfc()).equals(guest.exportIfc())).toBe(true);
  });

  it('sections and visibility are each person’s own, until the host presents', async () => {
    const host = await hostOn(server);
    const viewer = await guestOf(server, host, 'viewer');
    const cutsOf = (person) => person.records('section').map(({ origin }) => origin[2]);
    viewer.run({ type: 'section', origin: [0, 0, 1], normal: [0, 0, 1] });
    note(host.run({ type: 'section', origin: [0, 0, 5], normal: [0, 0, 1] }), 'Later').select(columnOf(host));
    await allSee([viewer], ['Later']);
    expect([cutsOf(host), cutsOf(viewer), viewer.selectedNames()]).toEqual([[5], [1], []]);

    host.choose('people', 'Present');
    const latecomer = await guestOf(server, host, 'editor');
    await until(() =>
      expect([cutsOf(viewer), cutsOf(latecomer), viewer.selectedNames()]).toEqual([
        [5],
        [5],
        [columnOf(host)],
      ]),
    );
    expect(() => viewer.run({ type: 'remove', id: 'section' })).toThrow(/while the host presents/);
    host.leave();
    await until(() => expect(cutsOf(viewer)).toEqual([1]));
    viewer.toolbox.undo();
    expect(cutsOf(viewer)).toEqual([]);
  });

  it('a drag shows live and locks its element, and of two who take hold at once, one keeps it', async () => {
    const host = await hostOn(server);
    const guest = await guestOf(server, host, 'editor', 'Second');
    const name = columnOf(host);
    for (const person of [host, guest]) person.select(name).useTool('move');
    host.mouse.press('arrow-x').moveBy([0.5, 0, 0]);
    await until(() => expect(guest.offsetOf(name)).toEqual([0.5, 0, 0]));
    expect(guest.records('move')).toEqual([]);
    guest.mouse.press('arrow-y').release();
    expect(guest.notices).toEqual([`Host is moving ${name}`]);
    expect(() => guest.run({ type: 'delete', names: [name] })).toThrow('Host is moving');

    const seen = new Set();
    const stop = guest.workspace.scene.shown.subscribe(() => seen.add(guest.offsetOf(name).join()));
    host.mouse.release();
    await until(() =>
      expect([guest.records('move').length, guest.review.othersDrags.value]).toEqual([1, []]),
    );
    stop();
    expect([...seen], 'it neither jumps back nor goes twice as far').toEqual(['0.5,0,0']);

    for (const person of [host, guest]) person.mouse.press('arrow-y').moveBy([0, 1, 0]);
    await until(() => expect([host, guest].filter(({ toolbox }) => toolbox.drag.value)).toHaveLength(1));
    const winner = host.toolbox.drag.value ? host : guest;
    const loser = winner === host ? guest : host;
    winner.leave();
    await until(() =>
      expect([loser.offsetOf(name), loser.review.othersDrags.value]).toEqual([[0.5, 0, 0], []]),
    );
  });

  it('the host gathers people beside and not inside each other, and leads a tour', async () => {
    const host = (await hostOn(server)).standAt([6, 3, 1.6]);
    const guests = [await guestOf(server, host, 'viewer'), await guestOf(server, host, 'commenter')];
    await until(() =>
      guests.forEach(({ walkthrough: { presence, hostPeer } }) =>
        expect(presence.poseOf(hostPeer).head.origin).toEqual([6, 3, 1.6]),
      ),
    );
    host.choose('people', 'Gather');
    const feetOf = ({ workspace }) => workspace.navigation.destination.value.pose.feet;
    await until(() =>
      guests.forEach((guest) => expect(distance(feetOf(guest), [6, 3, 0])).toBeCloseTo(1, 0)),
    );
    expect(distance(...guests.map(feetOf))).toBeGreaterThan(0.8);

    host
      .choose('tours', 'New tour')
      .choose('tours', 'Add this view')
      .type('Café')
      .type('Where <b>you</b> come in');
    host
      .standAt([9, 7, 4.8])
      .run({ type: 'save-view', name: 'Studio', view: currentView(host.workspace) })
      .choose('tours', 'Studio');
    host.choose('tours', 'Play').choose('caption', 'Next');
    const eyeOf = ({ workspace }) => workspace.navigation.destination.value.camera.eye;
    await until(() => guests.forEach((guest) => expect(eyeOf(guest)).toEqual([9, 7, 4.8])));
    expect(guests[0].choose('caption', 'Back').rows('caption')[1].text).toBe('Where <b>you</b> come in');
    const latecomer = await guestOf(server, host, 'viewer');
    await until(() => expect(eyeOf(latecomer)).toEqual([9, 7, 4.8]));
    expect(eyeOf(guests[0]), 'one who went back alone stays there').toEqual([6, 3, 1.6]);
  });

  it('the host changes a role, replaces the link, removes somebody and hands over', async () => {
    const host = await hostOn(server);
    const first = await guestOf(server, host, 'viewer', 'First');
    const second = await guestOf(server, host, 'editor', 'Second');
    await until(() => host.choose('people', 'Second'));
    const oldLink = linkFor(host, 'editor');
    host.choose('people', 'Remove').choose('people', 'Remove?').choose('people', 'Replace the link');
    await until(() => expect(saveStateOf(second).cause).toMatch(/no longer part of it/));
    await until(() => expect(linkFor(host, 'editor')).not.toBe(oldLink));
    await expect(apiOf(server).join({ token: oldLink }, '')).rejects.toThrow('replaced');

    expect(() => note(first, 'Too soon')).toThrow('a viewer cannot');
    await host.walkthrough.api.order({ type: 'role', seat: first.seat.id, role: 'commenter' });
    await until(() => note(first, 'Now'));
    await allSee([host], ['Now']);
    expect([notesOf(second), host.records('note')[0].author]).toEqual([[], 'First']);

    host.choose('people', 'First').choose('people', 'Make host').choose('people', 'Make host?');
    await until(() =>
      expect([host, first].map(({ walkthrough }) => walkthrough.me.value.role)).toEqual(['editor', 'host']),
    );
    expect(host.walkthrough.roster.value.hosting).toBeUndefined();
  });

  it('edits made without a connection merge on return, and what is then refused is kept until the role is back', async () => {
    const host = await hostOn(server);
    const cable = await cableTo(server);
    const guest = await attend(cable, await seatFor(server, host, 'editor'));
    cable.cut();
    note(guest, 'Away');
    note(host, 'Here');
    await until(() => expect(saveStateOf(guest).cause).toMatch(/no connection/));
    cable.mend();
    await allSee([host, guest], ['Away', 'Here']);

    cable.cut();
    await host.walkthrough.api.order({ type: 'role', seat: guest.seat.id, role: 'viewer' });
    note(guest, 'Too late');
    cable.mend();
    await until(() => expect(saveStateOf(guest).cause).toMatch(/a viewer cannot/));
    expect(notesOf(host)).toEqual(['Away', 'Here']);
    await host.walkthrough.api.order({ type: 'role', seat: guest.seat.id, role: 'editor' });
    await allSee([host], ['Away', 'Here', 'Too late']);
    await saved(guest);
  });

  it('a guest gets the model from the server, though the transfer breaks off, and asks it for the rest', async () => {
    const host = await hostOn(server);
    const cable = await cableTo(server);
    const [{ sha256 }] = SAMPLE_MODELS;
    const served = new ServedModel(
      apiOf(cable, (await seatFor(server, host, 'viewer')).key),
      sha256,
      () => undefined,
    );
    await served.load(new AbortController().signal, () => undefined);
    cable.bytesLeft = 9000;
    const model = await assemble(
      'sample.ifc',
      sha256,
      await served.load(new AbortController().signal, () => undefined),
    );
    const bodiesOf = ({ solids }) =>
      Object.fromEntries(
        solids.map(({ id, box, body }) => [
          id,
          [
            box,
            body.axes,
            body.fragments.map(({ axes, color, shape }) => [
              axes,
              color,
              shape.triangles(1).length,
              shape.positions.join(),
            ]),
          ],
        ]),
      );
    expect([cable.bytesLeft, bodiesOf(model)]).toEqual([Infinity, bodiesOf(host.model)]);

    const column = host.element(columnOf(host));
    expect((await served.query('propertiesOf', column.expressId))[0].properties).toContainEqual(
      expect.objectContaining({ value: column.name }),
    );
    expect(Object.keys(model.drawingFacts.doorOperations).length).toBeGreaterThan(3);
    host.run({ type: 'duplicate', names: [column.name], by: [1, 0, 0] });
    expect(
      Buffer.from(await served.query('exportModel', ifcEditsFor(host.review, host.model), 'ifc', '')).equals(
        host.exportIfc(),
      ),
    ).toBe(true);
  });
});

it('no button of any panel throws for a viewer, or changes the review', async () => {
  const viewer = note(await openSample(createReviewDocument()), 'Mine');
  viewer.choose('drawings', 'Ground floor').choose('drawings', 'Put on a sheet').choose('tours', 'New tour');
  viewer.run({ type: 'issue', title: 'Narrow' }).select(columnOf(viewer));
  viewer.review.document.takeSeat({ id: '0123456789ab', name: 'Viewer', role: 'viewer' });
  const before = viewer.review.document.encode();
  const actionsOn = (page) =>
    viewer
      .rows(page)
      .flatMap((row) => [
        ...(row.actions ?? []),
        row.edit,
        ...(row.items ?? []).flatMap((item) => [
          ...item.actions,
          { label: item.key, run: () => item.choose(false) },
        ]),
      ]);
  const pressed = new Set();
  for (const page of ['tools', 'toolOptions', ...viewer.panelNames.filter((name) => name !== 'export')]) {
    const next = () =>
      actionsOn(page).find(
        (action) => action && !action.unavailable && !pressed.has(`${page} ${action.label}`),
      );
    let action = next();
    while (action) {
      pressed.add(`${page} ${action.label}`);
      action.run();
      viewer.type('2').toolbox.cancel();
      viewer.select(columnOf(viewer));
      action = next();
    }
  }
  expect(pressed.size).toBeGreaterThan(150);
  expect(viewer.review.document.encode()).toEqual(before);
});

describe('a pose', () => {
  const relayed = (pose) => Uint8Array.of(0, 0, 0, 7, ...encodePose(pose)).buffer;
  const at = (x, more) => ({
    bearing: 'in a headset',
    scale: 1,
    head: { origin: [x, 0, 1.6], direction: [0, 1, 0] },
    hands: [],
    ...more,
  });

  it.each([1, 80])('keeps its hands to a real millimetre, 7,000 km out and at a scale of 1:%d', (scale) => {
    const hand = { origin: [7e6 + 0.3 * scale, 0.4 * scale, 1.6 - 0.5 * scale], direction: [0.6, 0.8, 0] };
    const [{ peer, pose }] = decodePoses(
      relayed(at(7e6, { scale, hands: [hand], pointer: [hand.origin, [7e6 + 30, 41, 2]] })),
    );
    expect([peer, pose.head.origin, pose.scale]).toEqual([7, [7e6, 0, 1.6], scale]);
    expect(
      distance(pose.hands[0].origin, hand.origin) / scale + distance(pose.pointer[1], [7e6 + 30, 41, 2]),
    ).toBeLessThan(0.001);
  });

  it('is finite or left out, whatever its bytes', () => {
    const isFinite = (message) =>
      decodePoses(message.buffer).every((decoded) => !JSON.stringify(decoded).includes('null'));
    const valid = new Uint8Array(
      relayed(
        at(1, {
          pointer: [
            [1, 0, 1],
            [2, 2, 2],
          ],
        }),
      ),
    );
    const damage = fc.array(fc.tuple(fc.nat(RELAYED_POSE_BYTES - 1), fc.constantFrom(0, 127, 255, 31)), {
      maxLength: 30,
    });
    fc.assert(
      fc.property(damage, (bytes) =>
        isFinite(bytes.reduce((message, [i, byte]) => message.with(i, byte), valid)),
      ),
      { seed: 1, numRuns: 2000 },
    );
  });

  it('is shown moving evenly between arrivals, but a teleport is no glide', () => {
    const presence = new Presence();
    [0, 0.1, 0.2, 9].forEach((x, i) => presence.addPose(1, at(x), 1000 + 50 * i));
    expect([1110, 1135, 1185, 1220, 2000].map((time) => presence.poseOf(1, time).head.origin[0])).toEqual([
      0,
      0.05,
      expect.closeTo(0.15),
      9,
      9,
    ]);
  });

  it('is steadied for one who watches', () => {
    let camera = { eye: [0, 0, 1.6], heading: 0, pitch: 0 };
    let widest = 0;
    for (let frame = 0; frame < 120; frame++) {
      camera = smoothTowards(
        camera,
        { ...camera, heading: 0.1 * Math.sin((2 * Math.PI * 3 * frame) / 60) },
        1 / 60,
        2,
      );
      widest = Math.max(widest, Math.abs(camera.heading));
    }
    expect(widest, 'a shake of 0.1 radians, three times a second').toBeLessThan(0.02);
  });
});
