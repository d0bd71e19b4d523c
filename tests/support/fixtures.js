import { test as base, expect } from '@playwright/test';
import { serve } from './cli.js';
import { App } from './page.js';

export { expect };

/** Every browser test uses this, and so fails on a request to another origin and on an uncaught error. */
export const test = base.extend({
  server: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const server = await serve();
      await use(server);
      server.stop();
    },
    { scope: 'worker' },
  ],

  app: [
    async ({ page, context }, use) => {
      const faults = [];
      let origin;
      const isOurs = (url) => url.origin === (origin ??= url.origin) || url.protocol === 'data:';
      await context.route(
        (url) => !isOurs(url),
        (route) => {
          faults.push(`Request to ${route.request().url()}`);
          return route.abort();
        },
      );
      context.on('weberror', (error) => faults.push(`Uncaught: ${error.error().stack}`));
      context.on('console', (message) => {
        if (/GL_INVALID|WebGL: INVALID|BJS - .*(error|unable)/i.test(message.text()))
          faults.push(message.text());
      });
      await use(new App(page));
      expect(faults).toEqual([]);
    },
    { auto: true },
  ],
});
