import { Quest } from './headset.js';

/**
 * Enters VR in stereo with an element selected, every window that can be open, and 200 markups ahead. The governor is held at its ceiling, where
 * a fast headset would leave it. The page must have been given `countGlCalls`.
 */
export async function enterCampus(app) {
  const { page } = app;
  await page.evaluate(() => {
    const { emulator, display } = window.sitewalkProbe;
    window.glCounts.skipsDrawing = true;
    emulator.stereoEnabled = true;
    emulator.fovy = (96 * Math.PI) / 180;
    display.renderer.value.headsetQuality.report = () => undefined;
  });
  const quest = await new Quest(app).enter();
  const [x, y] = (await quest.head()).origin;
  await quest.click([x + 0.5, y + 0.5, (await quest.head()).origin[2] - 1.6]);
  await quest.togglePanel();
  await quest.press('Move');
  for (const title of ['Views', 'Model', 'Properties']) {
    await quest.open(title, 'Pin');
    await quest.togglePanel();
  }
  await page.evaluate(() => {
    const { origin, direction } = window.sitewalkProbe.headset.value.head;
    for (let i = 0; i < 200; i++) {
      const range = 2 + (i % 10);
      const aside = (Math.floor(i / 10) - 10) / 4;
      const at = (step) => [
        origin[0] + range * direction[0] - aside * direction[1] + 0.01 * step,
        origin[1] + range * direction[1] + aside * direction[0],
        origin[2] + 0.2 * Math.sin(step / 5 + i),
      ];
      const stroke = {
        type: 'sketch',
        kind: 'stroke',
        points: Array.from({ length: 80 }, (_, step) => at(step)),
      };
      window.sitewalk.run(
        [
          { type: 'note', at: at(0), text: `Note ${i}` },
          { type: 'measure', from: at(0), to: at(50) },
          stroke,
        ][i % 3],
      );
    }
  });
  return quest;
}

/** Stations in and around a model: a walk from the entrance, then a ring at ground level, and one from above. */
export function stationsOf(app) {
  return app.read(({ workspace }) => {
    const [{ solids }] = workspace.models;
    const { min, max } = workspace.scene.bounds.value;
    const [x, y, z] = window.sitewalkProbe.headset.value.head.origin;
    const centre = [0, 1].map((axis) => (min[axis] + max[axis]) / 2);
    const towardsCentre = (at) => Math.atan2(at[0] - centre[0], centre[1] - at[1]);
    const station = (where, feet, turn = 0) => ({ where, feet, heading: towardsCentre(feet) + turn });
    const longestView = (feet) => {
      const depth = (heading) => {
        const ray = {
          origin: [feet[0], feet[1], feet[2] + 1.6],
          direction: [-Math.sin(heading), Math.cos(heading), 0],
        };
        return (
          window.sitewalkProbe.headset.value.raycastDistance(ray) ??
          (heading === towardsCentre(feet) ? 1e9 : 1e8)
        );
      };
      const headings = Array.from({ length: 36 }, (_, i) => towardsCentre(feet) + (i * Math.PI) / 18);
      return { where: 'inside', feet, heading: headings.reduce((a, b) => (depth(b) > depth(a) ? b : a)) };
    };
    // Doors are where people walk. A model with none is walked among its elements.
    const doors = solids.filter(({ className }) => className === 'IfcDoor');
    const marks = doors.length > 0 ? doors : solids;
    const among = [0.13, 0.31, 0.5, 0.69, 0.87].map((share) => marks[Math.floor(share * marks.length)].box);
    const ring = [
      [0, 0],
      [0.5, 0],
      [1, 0],
      [1, 0.5],
      [1, 1],
      [0, 1],
    ].map((shares) => shares.map((share, axis) => min[axis] - 10 + share * (max[axis] - min[axis] + 20)));
    return [
      ...[0, 2, 4].map((turn) => station('inside', [x, y, z - 1.6], turn)),
      ...among.map((box) => longestView([box.max[0] + 0.9, box.max[1] + 0.9, box.min[2]])),
      ...ring.map((at) => station('outside', [...at, z - 1.6])),
      ...[0, 3].map((n) => station('outside', [...ring[n], max[2] + 25])),
    ];
  });
}

/** Jumps to a station, walks a few steps, and turns full circle. Gives the counts of every eye of every frame. */
export function visit(app, station, steps) {
  return app.page.evaluate(
    async ([{ feet, heading }, count]) => {
      const { emulator, headset } = window.sitewalkProbe;
      const frames = [];
      for (let step = 0; step <= count; step++) {
        // The last step is back at the station, facing the way it does.
        const along = 0.02 * Math.min(step, count - step);
        headset.value.playArea.standAt({
          feet: [feet[0] + along, feet[1], feet[2]],
          heading: heading + (2 * Math.PI * step) / count,
        });
        window.glCounts.byViewport = {};
        await new Promise((resolve) => emulator.activeSession.requestAnimationFrame(resolve));
        frames.push({ eyes: Object.values(window.glCounts.byViewport) });
      }
      return frames;
    },
    [station, steps],
  );
}

/** The share of the latest frame's pixels that show another element than full detail would. */
export function wrongPixels(app) {
  return app.page.evaluate(async () => {
    const { display, identities } = window.sitewalkProbe;
    const measure = (await identities()).wrongPixels;
    window.glCounts.skipsDrawing = false;
    try {
      return Math.max(...Object.values(measure(display.renderer.value, display.models, 512)));
    } finally {
      window.glCounts.skipsDrawing = true;
    }
  });
}
