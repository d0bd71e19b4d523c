import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:/Program Files/Google/Chrome/Application/chrome.exe',
  'C:/Program Files (x86)/Microsoft/Edge/Application/msedge.exe',
];

/** Software rendering gives every machine the same picture. */
const ARGS = ['--use-angle=swiftshader', '--enable-unsafe-swiftshader'];

/** How to launch a Chromium: the one named by SITEWALK_BROWSER, an installed one, or one that is unpacked or fetched. */
export async function launchOptions() {
  const onPath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)));
  const installed =
    process.env.SITEWALK_BROWSER ?? [...onPath, ...USUAL_PLACES].find((path) => existsSync(path));
  if (installed) return { executablePath: installed, args: ARGS };
  return process.platform === 'linux' && process.arch === 'x64' ? unpackedChromium() : fetchedChromium();
}

async function unpackedChromium() {
  // The package unpacks libnss3 and the fonts that a bare system lacks only when this variable is set.
  process.env.AWS_LAMBDA_JS_RUNTIME = 'nodejs20.x';
  const { default: chromium } = await import('@sparticuz/chromium');
  const executablePath = await chromium.executablePath();
  delete process.env.AWS_LAMBDA_JS_RUNTIME;
  return { executablePath, args: ARGS, env: { ...process.env } };
}

function fetchedChromium() {
  execSync('npx playwright install chromium', { stdio: 'inherit' });
  return { args: ARGS };
}
