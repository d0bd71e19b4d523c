import { test as base, expect } from '@playwright/test';
import { serve } from './cli.js';
import { watchForFaults } from './faults.js';
import { countGlCalls } from './gl-counts.js';
import { App } from './page.js';

export { expect };

/** Every browser test uses this, and so fails on a request to another origin and on an uncaught error. */
export const test = base.extend({
  /** Each test has its own, since reviews are kept in its data folder. */
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  async server({}, use) {
    const server = await serve();
    await use(server);
    await server.stop();
  },

  app: [
    async ({ page, context }, use) => {
      const faults = await watchForFaults(context);
      await context.addInitScript(countGlCalls);
      await use(new App(page));
      expect(faults).toEqual([]);
    },
    { auto: true },
  ],

  /** Gives the app in a browser profile of its own. */
  async anotherPerson({ browser }, use) {
    const contexts = [];
    const faults = [];
    await use(async (viewport) => {
      const context = await browser.newContext({ viewport });
      contexts.push(context);
      faults.push(await watchForFaults(context));
      await context.addInitScript(countGlCalls);
      return new App(await context.newPage());
    });
    for (const context of contexts) await context.close();
    expect(faults.flat()).toEqual([]);
  },
});
