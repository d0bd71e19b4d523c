import { expect, test } from '../support/fixtures.js';
import { startSocketBlocker } from '../support/socket-blocker.js';

test('a guest whose WebSockets are refused takes part over HTTP, or is told what to do', async ({
  app: host,
  page,
  server,
  anotherPerson,
}) => {
  const blocker = await startSocketBlocker([server], { tunnels: 'refuse' });
  try {
    await host.openUnseen(server.url);
    await host.button('Start walkthrough').click();
    const { hash } = new URL(await page.getByRole('textbox', { name: 'Guest link' }).inputValue());
    const guest = await anotherPerson({ width: 800, height: 480 });
    await expect(guest.openUnseen(blocker.url + hash)).rejects.toThrow();
    await expect(guest.page.getByRole('alert')).toContainText(/blocks the connection.*Try another network/);

    blocker.tunnels = 'pass';
    await guest.page.reload();
    await guest.ready();
    await guest.button('Comment').click();
    await guest.click([8, 0, 3]);
    await guest.page.getByRole('textbox', { name: 'Note text' }).fill('Over HTTP');
    await guest.button('Pin note').click();
    await expect.poll(() => host.records('note')).toMatchObject([{ text: 'Over HTTP' }]);
    await expect(guest.page.getByRole('contentinfo')).toContainText('Saved on the host’s disk');

    await host.lookFrom([3, 2, 1.6], [8, 6, 1.6]);
    const hostsHead = ({ presence }) => presence.poseOf(presence.people.value[0]?.peer)?.head.origin;
    await expect.poll(() => guest.read(hostsHead)).toEqual([3, 2, 1.6]);
    await guest.page.close();
    await expect.poll(() => host.read(({ presence }) => presence.people.value)).toEqual([]);
  } finally {
    blocker.stop();
  }
});

test('without WebGL 2, the page says so and is not ready', async ({ app, page, server }) => {
  await page.addInitScript(() => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind, options) {
      return kind === 'webgl2' ? null : getContext.call(this, kind, options);
    };
  });
  await expect(app.open(server.url)).rejects.toThrow('It needs WebGL 2');
  await expect(page.getByRole('alert')).toContainText('The 3D view cannot start');
});

/** An init script for a driver that crashes at its first draw, in the first so many contexts. */
function crashAtFirstDraw(crashes) {
  let crashesLeft = crashes;
  const seen = new WeakSet();
  WebGL2RenderingContext.prototype.drawElements = function () {
    if (!seen.has(this) && crashesLeft-- > 0) this.getExtension('WEBGL_lose_context').loseContext();
    seen.add(this);
  };
}

test('the page is ready only when a context has lasted through a frame', async ({ app, page, server }) => {
  await page.addInitScript(crashAtFirstDraw, 2);
  await app.open(server.url);
  expect(await page.evaluate(() => window.sitewalkProbe.display.renderer.value.gpu.gl.isContextLost())).toBe(
    false,
  );
  expect((await app.stats()).triangles).toBeGreaterThan(100);
});

test('when the driver keeps crashing, the page says so, is not ready, and still exports', async ({
  app,
  page,
  server,
}) => {
  await page.addInitScript(crashAtFirstDraw, 1000);
  await expect(app.open(server.url)).rejects.toThrow('The graphics driver keeps failing');
  await expect(page.getByRole('alert')).toContainText('The 3D view has stopped');
  await app.button('Export').click();
  expect((await app.download(() => app.button('Export IFC').click())).name).toBe('sample-reviewed.ifc');
});
