import { strFromU8, unzipSync } from 'fflate';
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { REVIEW_IMPORTERS } from '../../src/app/loading/review-imports';
import { REVIEW_REGISTRY } from '../../src/features';
import { readBcf } from '../../src/features/issues/bcf/read-bcf';
import { writeBcf } from '../../src/features/issues/bcf/write-bcf';
import { scratchFolder, sitewalk } from '../support/cli.js';
import { CORPUS, modelPath } from '../support/corpus.js';
import { A_VIEW, AWKWARD } from '../support/markups.js';
import { openBytes, openSample } from '../support/reviewer.js';

const FILES = ['official', 'real'].flatMap((kind) =>
  readdirSync(join(CORPUS, 'bcf', kind)).map((name) => `${kind}/${name}`),
);
const SCHEMAS = {
  'bcf.version': 'version',
  'markup.bcf': 'markup',
  '.bcfv': 'visinfo',
  '.bcfp': 'project',
  'extensions.xml': 'extensions',
  'documents.xml': 'documents',
};

function expectValid(bytes, version) {
  const folder = scratchFolder();
  const entries = Object.entries(unzipSync(bytes));
  for (const [ending, schema] of Object.entries(SCHEMAS)) {
    const paths = entries
      .filter(([path]) => path.endsWith(ending))
      .map(([path, data]) => {
        mkdirSync(dirname(join(folder, path)), { recursive: true });
        writeFileSync(join(folder, path), data);
        return join(folder, path);
      });
    if (paths.length === 0) continue;
    const { status, stderr, error } = spawnSync(
      'xmllint',
      ['--noout', '--schema', join(CORPUS, 'bcf/xsd', version, `${schema}.xsd`), ...paths],
      { encoding: 'utf8' },
    );
    expect(status, String(error ?? stderr)).toBe(0);
  }
}

/** What is in an archive, counted without our reader. */
function contentsOf(bytes) {
  const entries = Object.entries(unzipSync(bytes)).filter(([path]) => !path.endsWith('/'));
  const markups = entries.filter(([path]) => path.endsWith('markup.bcf')).map(([, data]) => strFromU8(data));
  const guids = (tag) =>
    markups.flatMap((text) =>
      [...text.matchAll(new RegExp(`<${tag} [^>]*Guid="([^"]+)"[^>]*(?<!/)>`, 'g'))].map((match) =>
        match[1].toLowerCase(),
      ),
    );
  const isOwn = ([path]) =>
    /(bcf\.version|markup\.bcf|\.bcfv|\.bcfp|extensions(\.x..)?|documents\.xml)$/i.test(path);
  return {
    topics: [...new Set(guids('Topic'))].sort(),
    comments: guids('Comment').sort(),
    viewpoints: entries.filter(([path]) => path.endsWith('.bcfv')).length,
    others: entries.filter((entry) => !isOwn(entry)).map(([, data]) => Buffer.from(data).toString('base64')),
  };
}

const essenceOf = (records) =>
  records.flatMap(
    ({
      type,
      id,
      title,
      description,
      status,
      labels,
      text,
      camera,
      planes,
      lines,
      selection,
      colours,
      snapshot,
    }) =>
      ['issue', 'comment', 'view'].includes(type)
        ? {
            id,
            title,
            description,
            status,
            labels,
            text,
            eye: camera?.eye,
            planes,
            lines,
            selection,
            colours,
            snapshot,
          }
        : [],
  );

describe.each(['2.1', '3.0'])('as BCF %s', (version) => {
  it.each(FILES)('%s keeps all that it holds, and is valid', (name) => {
    const source = join(CORPUS, 'bcf', name);
    const output = join(scratchFolder(), 'out.bcf');
    expect(sitewalk('bcf', source, '--version', version, '-o', output)).toMatchObject({
      status: 0,
      stderr: '',
    });
    const before = readFileSync(source);
    const after = readFileSync(output);
    expectValid(after, version);
    const { others, ...counted } = contentsOf(before);
    expect(counted.topics.length).toBeGreaterThan(0);
    expect(contentsOf(after)).toMatchObject(counted);
    expect(
      others.filter((data) => !contentsOf(after).others.includes(data)).length,
      'pictures and attachments lost',
    ).toBe(0);
    expect(essenceOf(readBcf(after, REVIEW_REGISTRY))).toMatchObject(
      JSON.parse(JSON.stringify(essenceOf(readBcf(before, REVIEW_REGISTRY)))),
    );
  });

  it('an issue of our own is valid', async () => {
    const review = await openSample();
    const view = {
      ...A_VIEW,
      camera: { ...A_VIEW.camera, fieldOfView: 20 },
      box: { centre: [0, 0, 0], x: [1, 0, 0], z: [0, 0, 1], size: [1, 2, 3] },
    };
    const [issue] = review.review
      .run({ type: 'issue', title: `${AWKWARD}\u0001`, due: '2027-03-31', view })
      .keys();
    expectValid(
      writeBcf(review.run({ type: 'comment', issue, text: AWKWARD }).inlineRecords, version),
      version,
    );
  });
});

it.each([
  ['v2.0_ComponentColoring.bcfzip', 1],
  ['v2.1_Single_visible_wall.bcf', 1],
  ['v3.0_Single_visible_wall.bcf', 1],
  ['v3.0_Single_invisible_wall.bcf', -1],
  ['v2.0_Lines.bcfzip', 0],
])('%s shows the elements that its snapshot does', async (name, count) => {
  const review = await openBytes(readFileSync(modelPath('BCF_Architectural_Allplan2016')));
  await REVIEW_IMPORTERS.issues(review.context, readFileSync(join(CORPUS, 'bcf/official', name)));
  review.choose('issues', review.records('issue')[0].title);
  expect(review.sceneState.visibleSolids().length).toBe(
    count > 0 ? count : review.model.solids.length + count,
  );
});
