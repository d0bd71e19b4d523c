import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { By, Key } from 'selenium-webdriver';
import { expect, it, onTestFinished } from 'vitest';
import { serve } from '../support/cli.js';
import { readWithWebIfc } from '../support/web-ifc.js';
import { startBrowser } from './drivers.js';
import { describeSample, ON_ROOF, SHADED_GROUND, SUNLIT_GROUND } from './picture.js';
import { WebDriverApp } from './webdriver-app.js';

const eventually = (read) => expect.poll(read, { timeout: 60_000, interval: 200 });

async function expectSampleOnScreen(app) {
  const colors = await app.colorsAt(ON_ROOF, SUNLIT_GROUND, SHADED_GROUND);
  expect(describeSample(colors), JSON.stringify(colors)).toEqual({ hasRedRoof: true, hasShadow: true });
}

/** Each does something in the app, and gives the IFC file that this downloads. */
const DOWNLOADERS = {
  async Firefox(app, action, folder) {
    await action();
    const fileName = () => readdirSync(folder).find((name) => name.endsWith('.ifc'));
    const content = () => fileName() && readFileSync(join(folder, fileName()));
    await eventually(() => String(content())).toContain('END-ISO-10303-21;');
    return { name: fileName(), bytes: content() };
  },
  /** WebDriver cannot answer MiniBrowser's Save dialog, so the file is read from its link. */
  async WebKitGTK(app, action) {
    await app.evaluate(() => {
      window.downloadLink = new Promise((resolve) => {
        HTMLAnchorElement.prototype.click = function () {
          resolve(this);
        };
      });
    });
    await action();
    const { name, text } = await app.evaluate(async () => {
      const { download, href } = await window.downloadLink;
      return { name: download, text: await (await fetch(href)).text() };
    });
    return { name, bytes: Buffer.from(text) };
  },
};

it.each(['Firefox', 'WebKitGTK'])(
  'in %s, a person opens, picks, measures, reloads, exports and joins as a guest',
  { timeout: 400_000 },
  async (name) => {
    const server = await serve('--lan');
    onTestFinished(() => server.stop());
    const { driver, downloads, outsideRequests } = await startBrowser(name);
    const app = new WebDriverApp(driver);
    const measurement = By.xpath('//*[@role="treeitem"][contains(., "16.000 m")]');

    await app.open(server.url);
    await expectSampleOnScreen(app);

    await app.click(ON_ROOF);
    await eventually(() => app.textOf('[aria-label="Properties"]')).toContain('South roof slope');

    await app.press('Measure');
    await app.click([0, 0, 0]);
    await app.click([16, 0, 0]);
    await app.find(measurement);
    await eventually(() => app.textOf('footer')).toContain('Saved');

    await app.reload();
    await app.press('Measure');
    await app.find(measurement);

    await app.press('Export');
    const exported = await DOWNLOADERS[name](app, () => app.press('Export IFC'), downloads);
    expect(exported.name).toBe('sample-reviewed.ifc');
    const { annotations } = await readWithWebIfc(exported.bytes);
    expect(annotations).toMatchObject([{ kind: 'DIMENSION', text: '16.000 m' }]);
    await app.type(Key.ESCAPE);

    await app.press('Start walkthrough');
    const link = new URL(await (await app.find(By.css('[aria-label="Guest link"]'))).getProperty('value'));
    await eventually(() => app.textOf('footer')).toContain('Saved on the host’s disk');
    // Under another name the browser has none of the host's storage, and so is a new person.
    link.hostname = '127.0.0.1';
    await app.open(link.href);
    await expectSampleOnScreen(app);
    await app.press('Comment');
    await app.click(ON_ROOF);
    await app.find(By.css('[aria-label="Note text"]'));
    await app.type(`From a guest${Key.ENTER}`);
    const records = () =>
      app.evaluate(() => [
        ...window.sitewalkProbe.session.current.value.workspace.review.records.value.values(),
      ]);
    await eventually(records).toEqual(
      expect.arrayContaining([
        expect.objectContaining({ type: 'measurement' }),
        expect.objectContaining({ type: 'note', text: 'From a guest' }),
      ]),
    );
    await eventually(() => app.textOf('footer')).toContain('Saved on the host’s disk');

    expect(outsideRequests).toEqual([]);
  },
);
