import { join } from 'node:path';
import { expect, it } from 'vitest';
import { findBrowser } from '../support/browser.js';

const PLAYWRIGHT = join('cache', 'chrome');

function findOn({ files = [], ...facts }) {
  const said = [];
  const commands = [];
  const path = findBrowser({
    folders: ['bin'],
    playwrightPath: PLAYWRIGHT,
    exists: (file) => files.includes(file),
    say: (text) => said.push(text),
    run: (command) => commands.push(command),
    ...facts,
  });
  return { path, said: said.join(), commands };
}

it.each([join('bin', 'chromium'), join('bin', 'google-chrome'), join('bin', 'microsoft-edge'), PLAYWRIGHT])(
  'uses %s where it is, and installs nothing',
  (path) => {
    expect(findOn({ files: [path], isRoot: true, isDebian: true })).toEqual({ path, said: '', commands: [] });
  },
);

it('installs Debian’s package as root on Debian, and says so', () => {
  expect(findOn({ isRoot: true, isDebian: true })).toEqual({
    path: '/usr/bin/chromium',
    said: expect.stringContaining('Installing Debian’s chromium package'),
    commands: ['apt-get update -qq', expect.stringMatching(/^apt-get install .* chromium$/)],
  });
});

it.each([
  { isRoot: false, isDebian: true },
  { isRoot: true, isDebian: false },
])('downloads Playwright’s own with %j', (facts) => {
  expect(findOn(facts)).toMatchObject({
    path: PLAYWRIGHT,
    commands: [expect.stringContaining('playwright install')],
  });
});
