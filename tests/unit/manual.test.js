import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { scripts } from '../../package.json';
import { REVIEW_REGISTRY } from '../../src/features';
import { LIMITS } from '../../src/server/settings';
import { sitewalk } from '../support/cli.js';
import { MANUAL } from '../support/manual.js';
import { filesIn } from '../support/static-host.js';

const EVERYTHING = Object.values(MANUAL).join('\n');
const allOf = (text, pattern) => [...text.matchAll(pattern)].map(([, found]) => found);
const anchorsIn = (text) =>
  allOf(text, /^#+ (.*)/gm).map((title) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

it.each(Object.keys(MANUAL))('every link, source file and npm script in %s exists', (page) => {
  const isBroken = (link) => {
    const [file, anchor] = link.split('#');
    const path = file ? join(dirname(page), file) : page;
    return !existsSync(path) || (anchor && !anchorsIn(MANUAL[path]).includes(anchor));
  };
  expect([
    ...allOf(MANUAL[page], /\]\((?!https:)([^)]+)\)/g).filter(isBroken),
    ...allOf(MANUAL[page], /`((?:src|xr|tests)\/[^`]+)`/g).filter((path) => !existsSync(path)),
    ...allOf(MANUAL[page], /npm run ([\w:-]+)/g).filter((name) => !scripts[name]),
  ]).toEqual([]);
});

it('names in bold only the buttons, panels and choices that the product has', () => {
  const source = ['src', 'xr'].flatMap((folder) => Object.values(filesIn(folder))).join('\n');
  const pages = Object.entries(MANUAL).filter(([path]) => !/README|architecture|performance/.test(path));
  const names = pages
    .flatMap(([, text]) => allOf(text, /\*\*([^*]+)\*\*/g))
    .map((name) => name.replace(/\s+/g, ' '));
  expect(names.length).toBeGreaterThan(100);
  const isLabel = (name) => source.includes(`'${name}'`) || source.includes(`"${name}"`);
  expect(names.filter((name) => !isLabel(name))).toEqual([]);
});

it('names every flag, with its default, and every command', () => {
  const flags = allOf(sitewalk('--help').stdout, /(--[a-z-]+)/g);
  expect([flags.length > 15, flags.filter((flag) => !EVERYTHING.includes(flag))]).toEqual([true, []]);
  for (const [name, { usual }] of Object.entries(LIMITS))
    expect(MANUAL['docs/hosting.md']).toMatch(new RegExp(`--${name}\` +\\| ${usual} `));
  const documented = allOf(MANUAL['docs/cli.md'].split('### Shapes')[0], /^\| (`[^|]+)/gm).flatMap((cell) =>
    allOf(cell, /`([a-z-]+)`/g).filter((name) => name !== 'type'),
  );
  // The refusal lists the commands that there are.
  let refusal;
  try {
    REVIEW_REGISTRY.parseCommand({ type: '?' });
  } catch ({ message }) {
    refusal = message;
  }
  expect(documented.sort()).toEqual(refusal.split(' are ')[1].split(', ').sort());
});
