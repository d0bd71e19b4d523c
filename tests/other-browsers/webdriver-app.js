import { By, until } from 'selenium-webdriver';
import { colorsIn } from './picture.js';

/** In milliseconds. */
const TIMEOUT = 60_000;

/** The app in a browser under WebDriver, used with real input. The probe only says where things are. */
export class WebDriverApp {
  constructor(driver) {
    this.driver = driver;
  }

  async open(url) {
    await this.driver.get(url.replace(/#|$/, '?probe$&'));
    await this.ready();
  }

  async reload() {
    await this.driver.navigate().refresh();
    await this.ready();
  }

  async ready() {
    await this.driver.wait(() => this.evaluate(() => 'sitewalkProbe' in window), TIMEOUT);
    await this.evaluate(() => window.sitewalk.ready);
  }

  /** Calls a function in the page, and waits for its promise. */
  evaluate(action, ...values) {
    return this.driver.executeScript(`return (${action})(...arguments)`, ...values);
  }

  /** Waits until an element is shown. */
  async find(locator) {
    const element = await this.driver.wait(until.elementLocated(locator), TIMEOUT);
    return this.driver.wait(until.elementIsVisible(element), TIMEOUT);
  }

  async press(label) {
    await (await this.find(By.css(`button[aria-label="${label}"]`))).click();
  }

  /** The text that is shown in the first element that matches. */
  textOf(selector) {
    return this.evaluate((wanted) => document.querySelector(wanted)?.innerText ?? '', selector);
  }

  async onScreen(point) {
    const { x, y } = await this.evaluate((at) => window.sitewalkProbe.viewport.clientPointOf(at), point);
    return { x: Math.round(x), y: Math.round(y) };
  }

  async click(point) {
    const { x, y } = await this.onScreen(point);
    await this.driver.actions({ async: true }).move({ x, y, duration: 0 }).press().release().perform();
  }

  async type(text) {
    await this.driver.actions().sendKeys(text).perform();
  }

  /** The red, green and blue where each point appears in a screenshot. */
  async colorsAt(...points) {
    await this.evaluate(() => window.sitewalkProbe.display.settled());
    const places = await Promise.all(points.map((point) => this.onScreen(point)));
    return colorsIn(Buffer.from(await this.driver.takeScreenshot(), 'base64'), places);
  }
}
