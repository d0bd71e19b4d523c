import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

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
  const { default: chromium, inflate } = await import('@sparticuz/chromium');
  const archives = new URL('../../node_modules/@sparticuz/chromium/bin/', import.meta.url);
  // This archive holds libnss3 and the other libraries that a bare system lacks.
  const libraries = join(await inflate(fileURLToPath(new URL('al2023.tar.br', archives))), 'lib');
  const LD_LIBRARY_PATH = [process.env.LD_LIBRARY_PATH, libraries].filter(Boolean).join(delimiter);
  const executablePath = await chromium.executablePath();
  const FONTCONFIG_PATH = existsSync('/etc/fonts') ? '/etc/fonts' : join(tmpdir(), 'fonts');
  return { executablePath, args: ARGS, env: { ...process.env, LD_LIBRARY_PATH, FONTCONFIG_PATH } };
}

function fetchedChromium() {
  execSync('npx playwright install chromium', { stdio: 'inherit' });
  return { args: ARGS };
}
