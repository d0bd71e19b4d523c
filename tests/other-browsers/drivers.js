import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, join } from 'node:path';
import { WebDriver } from 'selenium-webdriver';
import { Executor, HttpClient } from 'selenium-webdriver/http/index.js';
import { waitForServer } from 'selenium-webdriver/http/util.js';
import { findFreePort } from 'selenium-webdriver/net/portprober.js';
import { onTestFinished } from 'vitest';
import { scratchFolder } from '../support/cli.js';

/** In milliseconds. */
const TIMEOUT = 90_000;

/** geckodriver turns off updates and telemetry. These turn off the rest of what Firefox fetches by itself. */
const QUIET_FIREFOX = {
  'browser.newtab.preload': false,
  'browser.region.network.url': '',
  'browser.safebrowsing.downloads.enabled': false,
  'browser.topsites.contile.enabled': false,
  'dom.push.connection.enabled': false,
  'extensions.systemAddon.update.enabled': false,
  'media.gmp-manager.updateEnabled': false,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'network.dns.disablePrefetch': true,
  'network.trr.mode': 5,
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
};

/** WebKit runs without these, as on the oldest iPhone that is supported. */
const NOT_IN_SAFARI_16 = [
  'PopoverAttribute',
  'CSSAnchorPositioning',
  'CSSScrollbarGutter',
  'CSSScrollbarWidth',
];

const BROWSERS = {
  Firefox: {
    driver: 'geckodriver',
    // Without this, a release build ignores the address of its settings server.
    variables: { MOZ_DISABLE_NONLOCAL_CONNECTIONS: '1' },
    capabilities: (downloads) => ({
      'moz:firefoxOptions': {
        binary: findProgram('firefox-esr'),
        prefs: {
          ...QUIET_FIREFOX,
          'browser.download.alwaysOpenPanel': false,
          'browser.download.dir': downloads,
          'browser.download.folderList': 2,
          'webgl.force-enabled': true,
        },
      },
    }),
  },
  WebKitGTK: {
    driver: 'WebKitWebDriver',
    variables: {},
    capabilities: () => ({
      'webkitgtk:browserOptions': {
        binary: findMiniBrowser(),
        args: ['--automation', `--features=${NOT_IN_SAFARI_16.map((feature) => `-${feature}`).join()}`],
      },
    }),
  },
};

function findProgram(name, folders = process.env.PATH.split(delimiter)) {
  const paths = folders.map((folder) => join(folder, name));
  const path = paths.find((candidate) => existsSync(candidate));
  if (!path) throw new Error(`${name} was not found. .ci/run shows how to install it.`);
  return path;
}

/** Debian keeps it in a folder that is named for the processor. */
function findMiniBrowser() {
  const folders = readdirSync('/usr/lib').map((name) => join('/usr/lib', name, 'webkit2gtk-4.1'));
  return findProgram('MiniBrowser', folders);
}

/** Starts a virtual screen for this test. Gives the environment in which a browser draws on it with llvmpipe. */
export async function startScreen() {
  const server = spawn(findProgram('Xvfb'), [
    '-displayfd',
    '1',
    '-screen',
    '0',
    '1400x1000x24',
    '-nolisten',
    'tcp',
  ]);
  onTestFinished(() => server.kill());
  const [number] = await once(server.stdout, 'data');
  const DISPLAY = `:${String(number).trim()}`;
  return { ...process.env, DISPLAY, LIBGL_ALWAYS_SOFTWARE: '1', GALLIUM_DRIVER: 'llvmpipe' };
}

/** Starts a proxy that passes nothing on, and lists what was asked of it. A browser gets it for all but loopback. */
export async function startDeadEndProxy() {
  const requests = [];
  const proxy = createServer((request, response) => {
    requests.push(request.url);
    response.writeHead(403).end();
  });
  proxy.on('connect', (request, stream) => {
    requests.push(request.url);
    stream.destroy();
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => proxy.close());
  return { address: `127.0.0.1:${proxy.address().port}`, requests };
}

/** Starts a browser with a new profile, until the test ends. */
export async function startBrowser(name) {
  const { driver: driverName, variables, capabilities } = BROWSERS[name];
  const home = scratchFolder();
  const env = { ...(await startScreen()), ...variables, HOME: home, NO_AT_BRIDGE: '1' };
  const proxy = await startDeadEndProxy();
  const port = await findFreePort('127.0.0.1');
  const service = spawn(findProgram(driverName), [`--port=${port}`], {
    env,
    stdio: 'ignore',
    detached: true,
  });
  // The browser and its helpers are in the driver's process group.
  onTestFinished(() => process.kill(-service.pid, 'SIGKILL'));
  const url = `http://127.0.0.1:${port}`;
  await waitForServer(url, TIMEOUT);
  const driver = WebDriver.createSession(new Executor(new HttpClient(url)), {
    ...capabilities(home),
    acceptInsecureCerts: true,
    proxy: {
      proxyType: 'manual',
      httpProxy: proxy.address,
      sslProxy: proxy.address,
      noProxy: ['localhost', '127.0.0.1'],
    },
  });
  await driver.manage().setTimeouts({ script: TIMEOUT });
  await driver.manage().window().setRect({ x: 0, y: 0, width: 1200, height: 760 });
  return { driver, downloads: home, outsideRequests: proxy.requests };
}
