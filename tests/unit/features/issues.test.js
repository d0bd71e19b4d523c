import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { readFileSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { REVIEW_IMPORTERS } from '../../../src/app/loading/review-imports';
import { REVIEW_REGISTRY } from '../../../src/features';
import { readBcf } from '../../../src/features/issues/bcf/read-bcf';
import { writeBcf } from '../../../src/features/issues/bcf/write-bcf';
import { A_VIEW, AWKWARD, EVERY_MARKUP } from '../../support/markups.js';
import { readPdf } from '../../support/pdf.js';
import { openBytes, openSample } from '../../support/reviewer.js';

const COLUMN = 'Column C, ground floor';

async function raise(review, title, at = [7.5, 4.86, 1]) {
  review.useTool('issue').mouse.click(at, { grip: undefined });
  await vi.waitFor(() => expect(review.workspace.prompt.state.value).toBeDefined());
  return review.type(title);
}
const titlesIn = (review) =>
  review
    .rows('issues')
    .find(({ kind }) => kind === 'list')
    .items.map(({ label }) => label);

it('raises an issue about what is pointed at, and edits each of its fields', async () => {
  const review = await raise(await openSample(), 'In the way');
  review.choose('issues', 'High').choose('issues', 'Clash').choose('issues', 'In progress');
  const typed = {
    title: 'Column in the way',
    description: 'Two\nlines',
    assignee: 'Structure',
    'due date': '2027-3-5',
    labels: 'Fire, Access,',
  };
  for (const [field, text] of Object.entries(typed)) review.choose('issues', `Change ${field}`).type(text);
  review.choose('issues', 'Comment').type('Agreed');
  expect(review.records('issue')).toMatchObject([
    {
      title: 'Column in the way',
      description: 'Two\nlines',
      topicType: 'Clash',
      status: 'In progress',
      priority: 'High',
      assignee: 'Structure',
      due: '2027-03-05',
      labels: ['Fire', 'Access'],
    },
  ]);
  expect(review.rows('issues')).toEqual(
    expect.arrayContaining([
      { kind: 'field', name: 'Elements', value: COLUMN },
      { kind: 'text', text: 'Agreed' },
    ]),
  );
  review.choose('issues', 'Change due date').type('2027-02-30');
  expect(review.workspace.prompt.state.value.problem).toContain('Type year, month and day');
  review.choose('issues', 'Delete issue');
  expect(review.review.records.value.size).toBe(0);
});

it('restores the camera, sections, visibility, colours and elements of an issue', async () => {
  const review = (await openSample())
    .run({ type: 'hide', names: ['Pitched roof'] })
    .run({ type: 'section', origin: [0, 0, 8], normal: [0, 0, 1] });
  review.run({ type: 'section-box', centre: [8, 5, 4], size: [20, 20, 12] });
  review.workspace.elementStyles.highlights.set('Green', [review.element('Terrace')]);
  const shown = () => [
    review.sceneState.visibleSolids().map(({ id }) => id),
    review.sceneState.sections.map(({ origin }) => origin),
  ];
  const before = shown();
  await raise(review, 'Look');
  review
    .run({ type: 'show-all' })
    .run({ type: 'remove', id: 'section-box' })
    .run({ type: 'section', origin: [0, 0, 1], normal: [1, 0, 0] })
    .select();
  review.workspace.elementStyles.highlights.set('Green', []);

  review.choose('issues', 'All issues').choose('issues', 'Look');
  expect(shown()).toEqual(before);
  expect(review.selectedNames()).toEqual([COLUMN]);
  expect(review.workspace.navigation.destination.value.camera).toMatchObject({
    eye: [9, 2, 1.6],
    forward: [0, 1, 0],
  });
  expect(
    review.workspace.elementStyles.baseHighlights.value.map(({ style, elements }) => [
      style.color,
      [...elements][0].name,
    ]),
  ).toEqual([['#3FA66A', 'Terrace']]);
});

it('filters and sorts issues', async () => {
  const review = (await openSample())
    .run({ type: 'issue', title: 'Door 10', priority: 'Low', due: '2027-01-01', labels: ['Fire'] })
    .run({ type: 'issue', title: 'Door 9', priority: 'Critical', status: 'Closed' })
    .run({ type: 'issue', title: 'Duct', due: '2026-12-24', assignee: 'Fire engineer' });
  expect(titlesIn(review.choose('issues', 'Priority'))).toEqual(['Door 9', 'Duct', 'Door 10']);
  expect(titlesIn(review.choose('issues', 'Due'))).toEqual(['Duct', 'Door 10', 'Door 9']);
  expect(titlesIn(review.choose('issues', 'Title'))).toEqual(['Door 9', 'Door 10', 'Duct']);
  expect(titlesIn(review.choose('issues', 'Closed'))).toEqual(['Door 9']);
  review.choose('issues', 'All').rows('issues')[0].write('fire');
  expect(titlesIn(review)).toEqual(['Door 10', 'Duct']);
});

async function withIssue() {
  const review = await openSample();
  review.review.author.value = AWKWARD;
  const [issue] = review.review
    .run({ type: 'issue', title: AWKWARD, description: `First\n${AWKWARD}`, labels: [AWKWARD], view: A_VIEW })
    .keys();
  return review.run({ type: 'comment', issue, text: AWKWARD });
}

describe.each(['2.1', '3.0'])('BCF %s', (version) => {
  it('keeps people’s text and the view, and importing it twice doubles nothing', async () => {
    const bytes = writeBcf((await withIssue()).inlineRecords, version);
    const other = await openSample();
    for (let i = 0; i < 2; i++) await REVIEW_IMPORTERS.issues(other.context, bytes);
    expect(other.records('issue')).toMatchObject([
      { title: AWKWARD, description: `First\n${AWKWARD}`, labels: [AWKWARD], author: AWKWARD },
    ]);
    expect(other.records('comment')).toMatchObject([{ text: AWKWARD }]);
    expect(other.records('view')).toMatchObject([
      { camera: { eye: [5, 10, 6], fieldOfView: 50 }, planes: A_VIEW.planes, snapshot: A_VIEW.snapshot },
    ]);
    expect(Object.keys(unzipSync(bytes)).map((path) => path.split('/').at(-1))).toEqual(
      expect.arrayContaining(['viewpoint.bcfv', 'snapshot.png']),
    );
  });
});

describe('a damaged archive is refused, and nothing of it is imported', () => {
  const changed = (pathPattern, change) => (bytes) => {
    const files = unzipSync(bytes);
    for (const [path, data] of Object.entries(files)) {
      if (pathPattern.test(path)) files[path] = strToU8(change(strFromU8(data)));
    }
    return zipSync(files);
  };
  it.each([
    ['cut off', (bytes) => bytes.subarray(0, bytes.length / 2), /archive/],
    ['no archive', () => strToU8('<html>'), /archive|BCF/],
    ['with broken XML', changed(/markup/, (text) => text.slice(0, -30)), /markup\.bcf/],
    [
      'with a camera that is no number',
      changed(/bcfv/, (text) => text.replace(/<X>[^<]*/, '<X>far')),
      /viewpoint\.bcfv.*no number/,
    ],
    [
      'of a newer version',
      changed(/version/, (text) => text.replace(/VersionId="[^"]*"/, 'VersionId="4.0"')),
      /BCF 4\.0/,
    ],
  ])('%s', async (_, damage, cause) => {
    const review = (await withIssue()).run({ type: 'issue', title: 'Sound' });
    const bytes = damage(writeBcf(review.inlineRecords, '2.1'));
    const other = await openSample();
    await expect(REVIEW_IMPORTERS.issues(other.context, bytes)).rejects.toThrow(cause);
    expect(other.review.records.value.size).toBe(0);
  });
});

it('reads BCF 1.0, which has no version file and keeps its status in the comments', () => {
  const guid = '11111111-2222-3333-4444-555555555555';
  const markup = `<Markup><Topic Guid="${guid}"><Title>Old</Title></Topic><Comment Guid="${guid.replace(/^1/, '9')}"><Status>Error</Status><Date>2012-05-01T10:00:00</Date><Author>Checker</Author><Comment>Low</Comment></Comment></Markup>`;
  const viewpoint =
    '<VisualizationInfo><Components><Component IfcGuid="0000000000000000000001"/></Components></VisualizationInfo>';
  const records = readBcf(
    zipSync({ [guid]: { 'markup.bcf': strToU8(markup), 'viewpoint.bcfv': strToU8(viewpoint) } }),
    REVIEW_REGISTRY,
  );
  expect(records).toEqual(
    expect.arrayContaining(
      [
        { title: 'Old', author: 'Checker' },
        { text: 'Low' },
        { selection: [{ globalId: '0000000000000000000001' }] },
      ].map((part) => expect.objectContaining(part)),
    ),
  );
});

it('writes a PDF report in which another reader finds the text and the picture', async () => {
  const review = (await withIssue()).choose('export', 'PDF report');
  await vi.waitFor(() => expect(review.downloads).toHaveLength(1), 20_000);
  const [list, page] = await readPdf(review.downloads[0].bytes);
  expect(list.text).toContain('Issue report');
  expect(page.text).toContain(AWKWARD.slice(0, AWKWARD.indexOf(' 建')));
  expect(page.pictures).toBe(1);
});

describe('markups in IFC', () => {
  const fieldsOf = (review) =>
    review.markups.map(({ type, kind, points, at, text, color, normal, volume }) => ({
      type,
      kind,
      points,
      at,
      text,
      color,
      normal,
      volume,
    }));
  const annotationsIn = (bytes) =>
    [
      ...Buffer.from(bytes)
        .toString()
        .matchAll(/=IFCANNOTATION\((?:'(?:[^']|'')*',|[^,]*,){4}'(\w+)'/g),
    ].map((match) => match[1]);

  it('come back as records that can be edited, and are not doubled by the next export', async () => {
    const review = await openBytes(readFileSync('tests/fixtures/small.ifc'));
    for (const command of EVERY_MARKUP) review.run(command);
    const first = await review.exportIfc();
    expect(new Set(annotationsIn(first))).toEqual(
      new Set([
        'DIMENSION',
        'ANGLE',
        'PLAN_LEVEL',
        'TEXT_LEADER',
        'SLOPE_PERCENT',
        'LINEWORK',
        'REVISION_CLOUD',
      ]),
    );
    const again = await openBytes(first);
    expect(fieldsOf(again)).toEqual(fieldsOf(review));
    expect(Buffer.from(await again.exportIfc()).equals(Buffer.from(first))).toBe(true);

    const [distance, polyline] = again.markups;
    again
      .run({ type: 'move-point', id: distance.id, index: 1, to: [13, 20, 3] })
      .run({ type: 'remove', id: polyline.id });
    const second = await again.exportIfc();
    expect(annotationsIn(second)).toHaveLength(annotationsIn(first).length - 1);
    expect(new Set(fieldsOf(await openBytes(second)))).toEqual(new Set(fieldsOf(again)));
  });
});
