import { enterCampus, stationsOf, visit, wrongPixels } from '../support/campus-walk.js';
import { serve } from '../support/cli.js';
import { watchForFaults } from '../support/faults.js';
import { skipDrawing } from '../support/gl-counts.js';
import { App } from '../support/page.js';
import { pathOf } from './models.js';
import { inFreshBrowser } from './opening.js';

const STEPS = 16;
/** Two square eyes. */
const VIEWPORT = { width: 800, height: 400 };

/** Walks through and around a model in the emulated headset. */
export async function walkThrough(name) {
  const server = await serve(pathOf(name));
  try {
    return await inFreshBrowser(async (page, context) => {
      const faults = await watchForFaults(context);
      await page.addInitScript(skipDrawing);
      const app = await new App(page).open(`${server.url}?emulate=quest3`);
      await enterCampus(app);
      const frames = [];
      const wrong = { inside: [], outside: [] };
      for (const station of await stationsOf(app)) {
        frames.push(...(await visit(app, station, STEPS)));
        wrong[station.where].push(await wrongPixels(app));
      }
      const worst = (count) => Math.max(...frames.flatMap(({ eyes }) => eyes.map((eye) => eye[count])));
      return {
        drawCalls: worst('drawCalls'),
        triangles: worst('triangles'),
        lines: worst('lines'),
        wrong,
        faults,
      };
    }, VIEWPORT);
  } finally {
    server.stop();
  }
}
