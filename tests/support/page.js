import { readFileSync } from 'node:fs';

/** The app in a page, as a person with a mouse and keyboard uses it. The probe only says where things are. */
export class App {
  constructor(page) {
    this.page = page;
  }

  async open(url) {
    await this.page.goto(url + (url.includes('?') ? '&probe' : '?probe'));
    await this.ready();
    return this;
  }

  async ready() {
    await this.page.waitForFunction(() => window.sitewalk);
    await this.page.evaluate(() => window.sitewalk.ready);
  }

  /** Evaluates a function of the open review in the page. */
  read(reader, argument) {
    return this.page.evaluate(
      `(${reader})(window.sitewalkProbe.session.current.value, ${JSON.stringify(argument)})`,
    );
  }

  records(type) {
    return this.read(
      ({ workspace }, wanted) =>
        [...workspace.review.records.value.values()].filter((record) => record.type === wanted),
      type,
    );
  }

  selectedNames() {
    return this.read(({ workspace }) => workspace.selection.elements.value.map((element) => element.name));
  }

  /** A point on the shaft of an arrow handle. */
  pointOnArrow(id) {
    return this.read(({ toolbox, workspace }, wanted) => {
      const { origin, axes } = toolbox.handles.value.find((handle) => handle.id === wanted);
      const { eye, pixel } = workspace.viewer.value;
      const reach = 75 * pixel * Math.hypot(...origin.map((value, axis) => value - eye[axis]));
      return origin.map((value, axis) => value + axes[0][axis] * reach);
    }, id);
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
    const start = await this.pointOnArrow(id);
    await this.hover(start);
    await this.page.mouse.down();
    for (const share of [0.5, 1]) await this.hover(start.map((value, axis) => value + by[axis] * share));
    await whileHeld?.();
    await this.page.mouse.up();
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
      await display.settled();
      const { canvas, gpu } = display.stage.value;
      const [{ x, y }, { left, bottom }] = [viewport.clientPointOf(at), canvas.getBoundingClientRect()];
      const pixel = new Uint8Array(4);
      gpu.gl.readPixels(x - left, bottom - y, 1, 1, gpu.gl.RGBA, gpu.gl.UNSIGNED_BYTE, pixel);
      return [...pixel.subarray(0, 3)];
    }, point);
  }

  async download(action) {
    const [download] = await Promise.all([this.page.waitForEvent('download'), action()]);
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  }

  settled() {
    return this.page.evaluate(() => window.sitewalkProbe.display.settled());
  }
}
