import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { useCommandLine } from './programs/command-line.js';
import { useLibrary } from './programs/library.js';
import { useServer } from './programs/server.js';

const FIXTURES = resolve('tests/fixtures/release-1');
const BIN = resolve('dist/sitewalk.js');
const seenInRelease = JSON.parse(readFileSync(`${FIXTURES}/programs.json`));

// A later release may add fields to a result, so objects need only hold what they held then.
describe('a program that was written against release 1', () => {
  it('gets the same from the library', async () => {
    const { openModel } = await import('../../dist/library.js');
    expect(await useLibrary(openModel, `${FIXTURES}/model.ifc`)).toMatchObject(seenInRelease.library);
  });

  it('gets the same from the command line', () => {
    expect(useCommandLine(BIN, FIXTURES)).toMatchObject(seenInRelease.commandLine);
  });

  it('gets the same from the server’s flags and routes', async () => {
    expect(await useServer(BIN, FIXTURES)).toMatchObject(seenInRelease.server);
  });
});
