import { readFileSync } from 'node:fs';
import { pathFor, spotOn } from './gestures.js';
import { skipDrawing } from './gl-counts.js';

/** An expression for the open review in the page, with the drawing editor and the other people beside its own members. */
const OPEN_REVIEW = `Object.assign(Object.create(sitewalkProbe.session.current.value), {
  editor: sitewalkProbe.drawingEditor(),
  presence: sitewalkProbe.session.presence,
})`;

/** The app in a page, as a person with a mouse and keyboard uses it. The probe only says where things are. */
export class App {
  constructor(page) {
    this.page = page;
  }

  async open(url) {
    await this.page.goto(url.replace(/#|$/, `${url.includes('?') ? '&' : '?'}probe$&`));
    await this.ready();
    return this;
  }

  async ready() {
    await this.page.waitForFunction(() => window.sitewalk);
    await this.page.evaluate(() => window.sitewalk.ready);
  }

  /** Opens it with the draws counted but not rendered, for a long test that never looks at the picture. */
  async openUnseen(url) {
    await this.page.addInitScript(skipDrawing);
    return this.open(url);
  }

  /** Evaluates a function of the open review in the page. */
  read(reader, argument) {
    return this.page.evaluate(`(${reader})(${OPEN_REVIEW}, ${JSON.stringify(argument)})`);
  }

  records(type) {
    // Only a saved review has the bytes of a view's pictures in its record.
    if (type === 'view') {
      return this.page.evaluate(() =>
        JSON.parse(window.sitewalk.saveReview()).records.filter((record) => record.type === 'view'),
      );
    }
    return this.read(
      ({ workspace }, wanted) =>
        [...workspace.review.records.value.values()].filter((record) => record.type === wanted),
      type,
    );
  }

  selectedNames() {
    return this.read(({ workspace }) => workspace.selection.elements.value.map((element) => element.name));
  }

  /** Where to take hold of a handle, with its origin and first axis. */
  async handle(id) {
    const { handles, viewer } = await this.read(({ toolbox, workspace }) => ({
      handles: toolbox.handles.value.map(({ id, style, origin, axes }) => ({ id, style, origin, axes })),
      viewer: workspace.navigation.viewer.value,
    }));
    const handle = handles.find((each) => each.id === id);
    return { ...handle, spot: spotOn(handle, handles, viewer) };
  }

  async pointOnArrow(id) {
    return (await this.handle(id)).spot;
  }

  run(command) {
    return this.page.evaluate((json) => window.sitewalk.run(json), command);
  }

  /** The lowest and highest corner of what has that name, as it is shown. */
  boxOf(name) {
    return this.read(
      (
        {
          workspace: {
            scene: { shown: sceneState, revision },
          },
        },
        wanted,
      ) => {
        const { min, max } = sceneState.value.boxOf(
          revision.value.elements.find((each) => each.name === wanted),
        );
        return [...min, ...max];
      },
      name,
    );
  }

  /** Puts the camera at one point, looking at another. */
  async lookFrom(eye, at) {
    const [x, y, z] = at.map((value, axis) => value - eye[axis]);
    const pose = { eye, heading: Math.atan2(-x, y), pitch: Math.atan2(z, Math.hypot(x, y)) };
    await this.page.evaluate((to) => window.sitewalkProbe.viewport.setPose(to), pose);
  }

  /** Holds the button down through some points. */
  async dragThrough([first, ...rest], whileHeld) {
    await this.hover(first);
    await this.page.mouse.down();
    for (const point of rest) await this.hover(point);
    await whileHeld?.();
    await this.page.mouse.up();
  }

  /** Sends real touches. Each step lists where all the fingers are on the screen. */
  async touch(...steps) {
    this.devtools ??= await this.page.context().newCDPSession(this.page);
    for (const [index, fingers] of [...steps, []].entries()) {
      const laterType = fingers.length > 0 ? 'touchMove' : 'touchEnd';
      const type = index === 0 ? 'touchStart' : laterType;
      await this.devtools.send('Input.dispatchTouchEvent', {
        type,
        touchPoints: fingers.map((at, id) => ({ ...at, id })),
      });
      await this.page.evaluate(() => new Promise(requestAnimationFrame));
    }
  }

  button(name) {
    return this.page.getByRole('button', { name, exact: true });
  }

  onScreen(point) {
    return this.page.evaluate((at) => window.sitewalkProbe.viewport.clientPointOf(at), point);
  }

  async hover(point, [right, down] = [0, 0]) {
    const { x, y } = await this.onScreen(point);
    await this.page.mouse.move(x + right, y + down);
  }

  async click(point, missBy) {
    await this.hover(point, missBy);
    await this.page.mouse.down();
    await this.page.mouse.up();
  }

  async dragArrow(id, by, whileHeld) {
    await this.dragThrough(pathFor(await this.handle(id), { by }), whileHeld);
  }

  async zoomTo(point) {
    await this.hover(point);
    await this.page.mouse.wheel(0, -300);
    await this.settled();
  }

  /** Chooses files, given by name and content, in the file picker. */
  async pick(files, button = 'Open') {
    const [chooser] = await Promise.all([this.page.waitForEvent('filechooser'), this.button(button).click()]);
    await chooser.setFiles(
      Object.entries(files).map(([name, content]) => ({ name, mimeType: '', buffer: Buffer.from(content) })),
    );
  }

  stats() {
    return this.page.evaluate(() => window.sitewalk.stats());
  }

  /** The red, green and blue that are drawn where a point appears. */
  colorAt(point) {
    return this.page.evaluate(async (at) => {
      const { display, viewport } = window.sitewalkProbe;
      // A change of size reaches the view only after the next frame.
      await display.settled();
      await display.settled();
      const { canvas, gpu } = display.renderer.value;
      const { x, y } = viewport.clientPointOf(at);
      const { left, bottom } = canvas.getBoundingClientRect();
      const pixel = new Uint8Array(4);
      if (x < left || x > left + canvas.clientWidth || y > bottom || y < bottom - canvas.clientHeight)
        throw new Error(`${at} is out of view.`);
      const density = canvas.width / canvas.clientWidth;
      gpu.gl.readPixels(
        (x - left) * density,
        (bottom - y) * density,
        1,
        1,
        gpu.gl.RGBA,
        gpu.gl.UNSIGNED_BYTE,
        pixel,
      );
      return [...pixel.subarray(0, 3)];
    }, point);
  }

  /** The red, green and blue in the middle of a stored picture. */
  middleOf({ data }) {
    return this.page.evaluate(async (base64) => {
      const image = await createImageBitmap(
        new Blob([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))]),
      );
      const context = new OffscreenCanvas(1, 1).getContext('2d');
      context.drawImage(image, -Math.floor(image.width / 2), -Math.floor(image.height / 2));
      return [...context.getImageData(0, 0, 1, 1).data.subarray(0, 3)];
    }, data);
  }

  async download(action) {
    const [download] = await Promise.all([this.page.waitForEvent('download'), action()]);
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  }

  settled() {
    return this.page.evaluate(() => window.sitewalkProbe.display.settled());
  }
}
