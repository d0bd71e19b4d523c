import { enterCampus, stationsOf, visit, wrongPixels } from '../support/campus-walk.js';
import { expect, test } from '../support/fixtures.js';
import { skipDrawing } from '../support/gl-counts.js';
import { smallIfc, stoolsIfc } from '../support/small-ifc.js';

const ON_ROOF = [8, 2, 9.48];
const isRed = ([red, , blue]) => red > blue + 60;
const drawCallsSoFar = (page) =>
  page.evaluate(() =>
    Object.values(window.glCounts.byViewport).reduce((sum, { drawCalls }) => sum + drawCalls, 0),
  );

async function openInstead(app, server, text, query = '') {
  await app.page.route('**/other.ifc', (route) => route.fulfill({ body: text }));
  await app.open(`${server.url}?model=other.ifc${query}`);
}

test('selecting, hiding and moving send no geometry, and at rest nothing is drawn', async ({
  app,
  page,
  server,
}) => {
  await app.open(server.url);
  const uploaded = () => page.evaluate(() => window.glCounts.uploaded);
  const before = await uploaded();
  await app.click(ON_ROOF);
  await app.settled();
  const [id] = await app.read(({ workspace }) =>
    workspace.selection.elements.value.map(({ globalId }) => globalId),
  );
  await page.evaluate((roof) => window.sitewalk.run({ type: 'move', ids: [roof], by: [0, 0, 1] }), id);
  await app.settled();
  await page.keyboard.press('h');
  expect(isRed(await app.colorAt(ON_ROOF))).toBe(false);
  expect(await uploaded()).toBe(before);

  const calls = await drawCallsSoFar(page);
  await page.evaluate(async () => {
    for (let frame = 0; frame < 20; frame++) await new Promise(requestAnimationFrame);
  });
  expect(await drawCallsSoFar(page)).toBe(calls);
});

test('a lost WebGL context costs nothing of the review', async ({ app, page, server }) => {
  await app.open(server.url);
  await page.evaluate(() => window.sitewalk.run({ type: 'note', at: [0, 0, 0], text: 'Kept' }));
  await page.evaluate(async () => {
    const { canvas, gpu } = window.sitewalkProbe.display.renderer.value;
    gpu.gl.getExtension('WEBGL_lose_context').loseContext();
    await new Promise((resolve) => canvas.addEventListener('webglcontextlost', resolve));
  });
  expect(isRed(await app.colorAt(ON_ROOF))).toBe(true);
  await app.click(ON_ROOF);
  expect(await app.selectedNames()).toEqual(['South roof slope']);
  await app.button('Undo').click();
  expect(await app.records('note')).toEqual([]);
});

test('a millimetre shows on screen 7,000 km from the origin', async ({ app, page, server }) => {
  const x = 3_500_000.123;
  const y = 7_000_000.456;
  const z = 50;
  await openInstead(app, server, smallIfc({ origin: [x, y, z] }));
  await page.evaluate(
    (eye) => window.sitewalkProbe.viewport.setPose({ eye, heading: 0, pitch: 0 }),
    [x + 0.5, y - 0.6, z + 0.5],
  );
  await app.click([x + 0.49, y - 0.5, z + 0.5]);
  const isOnCube = async (beyondEdge) =>
    (([red, , blue]) => blue > red + 40)(await app.colorAt([x + 0.5 + beyondEdge, y - 0.5, z + 0.5]));
  expect([await isOnCube(-0.0005), await isOnCube(0.0005)]).toEqual([true, false]);
  await page.evaluate(() =>
    window.sitewalk.run({ type: 'move', ids: ['0Loner________________'], by: [0.001, 0, 0] }),
  );
  expect([await isOnCube(0.0005), await isOnCube(0.0015)]).toEqual([true, false]);
});

test('every shader draws both eyes in one multiview pass as it draws each alone', async ({
  app,
  page,
  server,
}) => {
  await app.open(server.url);
  await page.evaluate(() => {
    window.sitewalk.run({ type: 'section', origin: [0, 0, 4.5], normal: [0, 0, 1] });
    window.sitewalk.run({ type: 'note', at: [8, 0, 3], text: 'In both eyes' });
  });
  await app.button('Move').click();
  await app.click([12, -3, -0.02]);
  await app.settled();
  const differences = await page.evaluate(() => {
    const renderer = window.sitewalkProbe.display.renderer.value;
    const { gl } = renderer.gpu;
    const SIZE = 200;
    const left = renderer.lastViews[0].matrix;
    const right = left.constructor.Translation(2, 0, 0).multiply(left);
    const [color, depth] = [gl.RGBA8, gl.DEPTH_COMPONENT24].map((format) => {
      const texture = gl.createTexture();
      gl.bindTexture(gl.TEXTURE_2D_ARRAY, texture);
      gl.texStorage3D(gl.TEXTURE_2D_ARRAY, 1, format, SIZE, SIZE, 2);
      return texture;
    });
    const draw = (view, layer) => {
      gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
      for (const [attachment, texture] of [
        [gl.COLOR_ATTACHMENT0, color],
        [gl.DEPTH_ATTACHMENT, depth],
      ]) {
        if (view.rightMatrix)
          gl.getExtension('OVR_multiview2').framebufferTextureMultiviewOVR(
            gl.FRAMEBUFFER,
            attachment,
            texture,
            0,
            0,
            2,
          );
        else gl.framebufferTextureLayer(gl.FRAMEBUFFER, attachment, texture, 0, layer);
      }
      gl.viewport(0, 0, SIZE, SIZE);
      renderer.gpu.setDepthWrite(true);
      renderer.gpu.clear({ r: 0, g: 0, b: 0, a: 1 }, true, true);
      for (const each of renderer.layers) each.draw(view);
    };
    const read = (layer) => {
      const pixels = new Uint8Array(4 * SIZE * SIZE);
      gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
      gl.framebufferTextureLayer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, color, 0, layer);
      gl.readPixels(0, 0, SIZE, SIZE, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
      return pixels;
    };
    const differing = (a, b) => a.filter((value, at) => Math.abs(value - b[at]) > 3).length / a.length;
    [left, right].forEach((matrix, layer) => draw({ matrix }, layer));
    const alone = [read(0), read(1)];
    draw({ matrix: left, rightMatrix: right });
    return {
      betweenEyes: differing(...alone),
      left: differing(alone[0], read(0)),
      right: differing(alone[1], read(1)),
    };
  });
  expect(differences.betweenEyes).toBeGreaterThan(0.03);
  expect(Math.max(differences.left, differences.right)).toBeLessThan(0.001);
});

test('a hall of repeated shapes is instanced, and stays within a headset’s budget', async ({
  app,
  page,
  server,
}) => {
  await page.setViewportSize({ width: 400, height: 200 });
  await page.addInitScript(skipDrawing);
  await openInstead(app, server, stoolsIfc(3600), '&emulate=quest3');
  const triangles = await app.read(({ workspace }) =>
    workspace.models[0].solids
      .flatMap(({ body }) => body.fragments)
      .reduce((sum, { shape }) => sum + shape.triangles().length / 3, 0),
  );
  expect(triangles).toBeGreaterThan(2_500_000);
  expect(await page.evaluate(() => window.glCounts.uploaded / 1e6), 'megabytes sent').toBeLessThan(20);

  await enterCampus(app);
  const stations = await stationsOf(app);
  for (const station of [stations[5], stations[8], stations.at(-1)]) {
    const frames = await visit(app, station, 8);
    expect(frames.map(({ eyes }) => eyes.length)).toEqual(Array(9).fill(2));
    for (const eye of frames.flatMap(({ eyes }) => eyes)) {
      expect(eye.drawCalls).toBeLessThanOrEqual(80);
      expect(eye.triangles).toBeLessThanOrEqual(750_000);
    }
    expect(await wrongPixels(app)).toBeLessThanOrEqual(0.02);
  }
});

test('an element that is enlarged keeps the detail that its size calls for', async ({
  app,
  page,
  server,
}) => {
  await page.addInitScript(skipDrawing);
  await openInstead(app, server, stoolsIfc(1));
  await app.lookFrom([0, -400, 100], [0, 0, 0]);
  const drawn = async () => {
    await app.settled();
    return page.evaluate(() => window.sitewalkProbe.display.models.plan.triangles);
  };
  expect(await drawn()).toBeLessThan(200);
  await app.run({ type: 'scale', ids: [`1${'0'.repeat(21)}`], about: 'origins', factors: 200 });
  expect(await drawn()).toBeGreaterThanOrEqual(796);
});

test('a slow desktop gives up detail while the camera moves, and takes it back at rest', async ({
  app,
  page,
  server,
}) => {
  await page.addInitScript(skipDrawing);
  await openInstead(app, server, stoolsIfc(3600));
  await page.evaluate(() => {
    const { viewport, display } = window.sitewalkProbe;
    const renderer = display.renderer.value;
    Object.assign(renderer.screenQuality, { triangles: 100_000, report() {} });
    viewport.setPose({ eye: [-20, 50, 5], heading: 0, pitch: -0.2 });
    window.drawn = [];
    renderer.scene.onAfterRenderObservable.add(() => window.drawn.push(display.models.plan.triangles));
  });
  await page.mouse.move(500, 300);
  await page.mouse.wheel(0, -20);
  await app.settled();
  const drawn = await page.evaluate(() => window.drawn);
  expect(Math.min(...drawn)).toBeLessThanOrEqual(100_000);
  expect(drawn.at(-1)).toBeGreaterThan(100_000);
  expect(await page.evaluate(() => window.sitewalkProbe.display.models.plan.isCoarsened)).toBe(false);
});
