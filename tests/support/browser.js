import { chromium } from '@playwright/test';
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const NAMES = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'microsoft-edge',
  'microsoft-edge-stable',
];
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  '/Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge',
  'C:/Program Files/Google/Chrome/Application/chrome.exe',
  'C:/Program Files (x86)/Microsoft/Edge/Application/msedge.exe',
];
/** Software rendering gives every machine the same picture. */
const ARGS = ['--use-angle=swiftshader', '--enable-unsafe-swiftshader'];

/** What `findBrowser` needs to know of this machine, and may do to it. */
const THIS_MACHINE = {
  named: process.env.SITEWALK_BROWSER,
  folders: (process.env.PATH ?? '').split(delimiter),
  isRoot: process.getuid?.() === 0,
  // Ubuntu also has apt, but its chromium package only points to a snap.
  isDebian: existsSync('/etc/os-release') && /^ID="?debian"?$/m.test(readFileSync('/etc/os-release', 'utf8')),
  playwrightPath: chromium.executablePath(),
  exists: existsSync,
  say: (text) => console.error(text),
  run: (command) =>
    execSync(command, {
      stdio: ['ignore', 2, 2],
      env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
    }),
};

/** Gives the path of an installed Chrome, Chromium or Edge. If there is none, it installs one and says so. */
export function findBrowser({
  named,
  folders,
  isRoot,
  isDebian,
  playwrightPath,
  exists,
  say,
  run,
} = THIS_MACHINE) {
  const onPath = folders.flatMap((folder) => NAMES.map((name) => join(folder, name)));
  const installed = named ?? [...onPath, ...USUAL_PLACES, playwrightPath].find((path) => exists(path));
  if (installed) return installed;
  if (isRoot && isDebian) {
    say('No Chrome, Chromium or Edge was found. Installing Debian’s chromium package for the browser tests.');
    run('apt-get update -qq');
    run('apt-get install -y -qq --no-install-recommends chromium');
    return '/usr/bin/chromium';
  }
  say('No Chrome, Chromium or Edge was found. Downloading Playwright’s Chromium for the browser tests.');
  run('npx playwright install --no-shell chromium');
  return playwrightPath;
}

export const launchOptions = () => ({ executablePath: findBrowser(), args: ARGS });
