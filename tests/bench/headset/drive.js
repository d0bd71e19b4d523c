import { fileURLToPath } from 'node:url';
import { build } from 'vite';

/** Two square eyes. Nothing in a frame's script depends on their size, but clearing them in software takes time. */
const VIEWPORT = { width: 128, height: 64 };

async function bundledScript() {
  const entry = fileURLToPath(new URL('script.js', import.meta.url));
  const lib = { entry, name: 'headsetScript', formats: ['iife'] };
  const [{ output }] = await build({ configFile: false, logLevel: 'warn', build: { lib, write: false } });
  return `${output[0].code}; window.headsetScript = headsetScript;`;
}

/**
 * Enters the emulated headset in stereo, with 200 markups in the model and four panels open.
 * The page must have been given `countGlCalls`.
 *
 * @param buildName `current` or `release1`
 */
export async function enterWithScript(page, buildName) {
  await page.evaluate(await bundledScript());
  await page.evaluate(() => {
    const { emulator, session } = window.sitewalkProbe;
    emulator.stereoEnabled = true;
    emulator.fovy = (96 * Math.PI) / 180;
    session.settings.guide.value = 'done';
    session.settings.keyboard.value = 'own';
  });
  const button = page.getByRole('button', { name: 'Enter VR', exact: true }).and(page.locator('.primary'));
  await button.focus();
  await page.setViewportSize(VIEWPORT);
  await page.keyboard.press('Enter');
  await page.waitForFunction(() => window.sitewalkProbe.headset.value?.head);
  await page.evaluate((name) => window.headsetScript.setUp(name), buildName);
}

/** Does every activity at each station, and fails if one of them never had its effect. */
export async function playReview(page, stationCount) {
  const played = await page.evaluate((count) => window.headsetScript.review(count), stationCount);
  for (const [activity, count] of Object.entries(played.effects))
    if (count === 0) throw new Error(`${activity} had no effect.`);
  return played;
}
