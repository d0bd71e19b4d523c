import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { createReviewDocument, REVIEW_REGISTRY } from '../../../src/features';
import {
  anchorNeededBefore,
  assignKeys,
  changeTo,
  factsOf,
  findProject,
  findResemblances,
  mergeProjects,
  newProject,
  newProjectId,
  ProjectFolder,
  readInventory,
  VersionReport,
  withOpenModels,
  writeInventory,
} from '../../../src/features/projects';
import { VersionComparison } from '../../../src/features/projects/version-comparison';
import { WORLD_AXES } from '../../../src/geometry/math/axes';
import { readOutline } from '../../../src/ifc/outline';
import { loadModel } from '../../../src/model/load-model';
import { Review } from '../../../src/review/review';
import { Autosave } from '../../../src/review/storage/autosave';
import { memoryFiles } from '../../support/memory-files.js';
import { smallIfc } from '../../support/small-ifc.js';
import { LONER, nextVersion, REVIEW_COMMANDS, unrelatedModel } from '../../support/versions.js';

const DAY = 86_400_000;

afterEach(() => vi.useRealTimers());

function passTime(milliseconds) {
  const now = Date.now();
  vi.useFakeTimers({ toFake: ['Date'] });
  vi.setSystemTime(now + milliseconds);
}

const file = (digit, ids, more) => ({
  sha256: digit.repeat(64),
  fileName: `${digit}.ifc`,
  ifcProject: `project ${digit}`,
  elementIds: new Set(ids),
  georeference: { mapAxes: undefined, location: [0, 0, 0] },
  ...more,
});
const noInventory = async () => undefined;

/** Opens files as a tab does, and gives their project with them in it. */
async function open(projects, ...files) {
  passTime(1000);
  const found = await findProject(projects, files, noInventory);
  const keys = await assignKeys(found, files, noInventory);
  const keyed = files.map((each, index) => ({ ...each, key: keys[index] }));
  const before = found ?? newProject(newProjectId(keys[0], projects), files[0].fileName);
  const project = withOpenModels(before, keyed, Date.now());
  const [question] = findResemblances(projects, project, keyed);
  return { project, keys, question, asked: question?.pairs.map(({ evidence }) => evidence) };
}

describe('finding the project', () => {
  const house = file('a', ['wall', 'roof'], { location: 'here', fileName: 'House_rev1.ifc' });
  const pipes = file('b', ['pipe']);

  it('follows new content at the same place, under the same key, with no question', async () => {
    const first = await open([], house);
    const second = await open([first.project], file('c', ['wall', 'door'], { location: 'here' }));
    expect(second).toMatchObject({ project: { id: first.project.id }, keys: first.keys, asked: undefined });
    expect(second.project.models[0].versions).toHaveLength(2);
    expect((await open([second.project], file('c', ['wall', 'door']))).keys).toEqual(first.keys);
  });

  it('follows a version that has one element in common out of thousands', async () => {
    const ids = Array.from({ length: 5000 }, (_, i) => `element ${i}`);
    const { project } = await open([], file('a', ids, { location: 'here' }));
    const next = [file('c', ['element 1'], { location: 'here' })];
    expect(await findProject([project], next, noInventory)).toBeUndefined();
    expect(await findProject([project], next, async () => ids)).toBe(project);
  });

  it.each([
    ['nothing in common at the same place', file('c', ['x'], { location: 'here' }), [['place']]],
    ['shared elements', file('c', ['wall']), [['elements']]],
    ['a like name', file('c', ['x'], { fileName: 'house 2027-01-05 (1).ifc' }), [['name']]],
    ['the same IfcProject', file('c', ['x'], { ifcProject: 'project a' }), [['ifcProject']]],
    ['no likeness', file('c', ['x'], { fileName: 'House B.ifc' }), undefined],
  ])(
    'starts another project for a file with %s, and asks if there is a reason to',
    async (_, other, asked) => {
      const { project } = await open([], house);
      const result = await open([project], other);
      expect(result.project.id).not.toBe(project.id);
      expect(result.asked).toEqual(asked);
    },
  );

  it('does not depend on the order of the files, or on which of them are opened', async () => {
    const { project, keys } = await open([], house, pipes);
    expect(await open([project], pipes, house)).toMatchObject({
      project: { id: project.id },
      keys: keys.toReversed(),
    });
    expect(await open([project], pipes)).toMatchObject({ project: { id: project.id }, keys: [keys[1]] });
  });

  it('chooses the same of two projects in either order, and offers to merge the other', async () => {
    const projects = [(await open([], house)).project, (await open([], pipes)).project];
    for (const files of [
      [house, pipes],
      [pipes, house],
    ]) {
      const { project, question } = await open(projects, ...files);
      expect([project.id, question.project.id]).toEqual(projects.map(({ id }) => id));
    }
  });

  it('asks about a dropped version of one model that comes with another of the project', async () => {
    const { project, keys } = await open([], house, pipes);
    const { question } = await open([project], file('c', ['wall']), pipes);
    expect(question.project.id).toBe(project.id);
    expect(question.pairs[0].model.key).toBe(keys[0]);
  });

  it('gives two versions that are open together a key each', async () => {
    const later = file('c', ['wall'], { location: 'here' });
    const { project } = await open([(await open([], house)).project], later);
    const dropped = { ...house, sha256: house.sha256, location: undefined };
    const keys = await assignKeys(
      project,
      [later, { ...dropped, sha256: 'a'.repeat(16) + 'd'.repeat(48) }],
      noInventory,
    );
    expect(keys).toEqual(['a'.repeat(16), 'd'.repeat(16)]);
  });

  it('leaves a deleted project alone', async () => {
    const { project } = await open([], house);
    const deleted = { ...project, isDeleted: changeTo(project.isDeleted, true) };
    expect(await open([deleted], house)).toMatchObject({
      project: { id: `${project.id}-2` },
      asked: undefined,
    });
  });

  it('needs the first model only before one that has other coordinates', async () => {
    const onMap = (origin) => ({ georeference: { mapAxes: { ...WORLD_AXES, origin }, location: [0, 0, 0] } });
    const far = { ...pipes, ...onMap([500, 0, 0]) };
    const { project, keys } = await open([], { ...house, ...onMap([100, 0, 0]) }, far);
    expect(anchorNeededBefore(project, far, keys[1])).toBe(project.models[0]);
    expect(anchorNeededBefore(project, { ...pipes, ...onMap([100, 0, 0]) }, keys[1])).toBeUndefined();
  });

  it('merges copies that were changed apart to the same project, in any order', async () => {
    const { project } = await open([], house);
    const copies = [
      { ...project, name: changeTo(project.name, 'One') },
      { ...project, name: changeTo(project.name, 'Other') },
      (await open([project], house, pipes)).project,
      (await open([project], file('c', ['wall'], { location: 'here' }))).project,
    ];
    const merged = copies.reduce(mergeProjects);
    expect(merged.models.map(({ versions }) => versions.length)).toEqual([2, 1]);
    fc.assert(
      fc.property(fc.shuffledSubarray([...copies, ...copies], { minLength: 8 }), (shuffled) => {
        expect(shuffled.reduce(mergeProjects)).toEqual(merged);
      }),
    );
  });
});

describe('the report on a new version', () => {
  const load = (text) => loadModel('small.ifc', Buffer.from(text));
  const inventoryOf = async (model) => readInventory(await writeInventory(model));

  async function reviewOfVersions(texts, { hasInventories = true } = {}) {
    const document = createReviewDocument();
    const inventories = new Map();
    let project;
    let review;
    for (const text of texts) {
      passTime(1000);
      const { model, source } = await load(text);
      model.key = project?.id ?? model.key;
      const facts = factsOf({ sha256: model.sha256, fileName: 'small.ifc' }, readOutline(source));
      project = withOpenModels(
        project ?? newProject(model.key, ''),
        [{ ...facts, key: model.key }],
        Date.now(),
      );
      if (hasInventories) inventories.set(model.sha256, await inventoryOf(model));
      review = new Review([model], document);
      if (text === texts[0]) for (const command of REVIEW_COMMANDS) review.run(command);
    }
    const reportOn = (state) => VersionReport.of(state, review, async (hash) => inventories.get(hash));
    return { review, project, reportOn, report: await reportOn(project) };
  }
  const findingsOf = (report) =>
    report
      .assess()
      .findings.map(({ record, changes }) => [
        record.type,
        ...changes.map(({ name, kind }) => `${name} ${kind}`),
      ]);

  it('lists the edits, issues and measurements whose elements changed or went, and counts the rest', async () => {
    const { report, review } = await reviewOfVersions([smallIfc(), nextVersion()]);
    expect(findingsOf(report)).toEqual([
      ['move', 'Loner moved'],
      ['issue', 'Rider gone'],
      ['measurement', 'Rider gone'],
    ]);
    expect(report.assess().findings[0].changes[0].by).toBeNear([0, 0, 0.5]);
    review.run({ type: 'move', ids: [LONER], by: [1, 0, 0] });
    expect(report.assess()).toMatchObject({ total: 6, findings: { length: 3 } });
  });

  it('keeps what an unchecked version changed through the next, until it is checked', async () => {
    const { report, project, reportOn } = await reviewOfVersions([
      smallIfc(),
      nextVersion(),
      `${nextVersion()}\n`,
    ]);
    expect(findingsOf(report)).toHaveLength(3);
    const checked = { ...project, models: [{ ...project.models[0], checked: Date.now() }] };
    expect(await reportOn(checked)).toBeUndefined();
  });

  it('keeps a measurement when only the GlobalIds are new', async () => {
    const { report } = await reviewOfVersions([smallIfc(), unrelatedModel()]);
    expect(findingsOf(report)).toEqual([
      ['rename', 'Twin A replaced'],
      ['move', 'Loner replaced'],
      ['issue', 'Twin A replaced'],
      ['issue', 'Rider replaced'],
    ]);
  });

  it('lists what is gone even without the earlier version, and says that it is incomplete', async () => {
    const { report } = await reviewOfVersions([smallIfc(), nextVersion()], { hasInventories: false });
    expect(report.isComplete).toBe(false);
    expect(findingsOf(report)).toContainEqual(['issue', '0Rider________________ gone']);
  });

  it('sees a hole move within a body whose box stays', async () => {
    const withHoleAt = (x) =>
      smallIfc({
        more: `#60=IFCCARTESIANPOINT((${x},0.));
#61=IFCAXIS2PLACEMENT2D(#60,$);
#62=IFCRECTANGLEPROFILEDEF(.AREA.,$,#61,0.2,0.2);
#63=IFCEXTRUDEDAREASOLID(#62,#5,#7,1.);
#64=IFCSHAPEREPRESENTATION(#6,'Body','SweptSolid',(#63));
#65=IFCPRODUCTDEFINITIONSHAPE($,$,(#64));
#66=IFCOPENINGELEMENT('1000000000000000000000',$,$,$,$,#23,#65,$,$);
#67=IFCRELVOIDSELEMENT('2000000000000000000000',$,$,$,#33,#66);
`,
      });
    const before = await inventoryOf((await load(withHoleAt('0.1'))).model);
    // Four sides, two ends less the hole, and the hole's four sides.
    expect(before.get(LONER).geometry.area).toBeCloseTo(4 + 2 * 0.96 + 4 * 0.2, 3);
    const changeAt = async (x) =>
      new VersionComparison(before, (await load(withHoleAt(x))).model).changeOf(LONER);
    expect(await changeAt('0.1')).toBeUndefined();
    expect(await changeAt('0.2')).toMatchObject({ kind: 'reshaped' });
  });
});

describe('a folder of projects', () => {
  async function folderWithProject() {
    const files = memoryFiles();
    const folder = new ProjectFolder(files, REVIEW_REGISTRY);
    const { project } = await open([], file('a', ['wall']));
    await folder.save(project);
    const document = createReviewDocument();
    const autosave = new Autosave(document, folder.reviewOf(project.id));
    await autosave.restore();
    const review = new Review([], document);
    for (const status of ['Open', 'In progress', 'Resolved', 'closed'])
      review.run({ type: 'issue', title: status, status });
    await autosave.flush();
    return { files, folder, project };
  }

  it('counts open issues, and knows the last change', async () => {
    const { folder, project } = await folderWithProject();
    expect(await folder.summaryOf(project.id)).toEqual({ openIssues: 2, lastChange: Date.now() });
  });

  it('keeps both of two changes that are saved at once', async () => {
    const { folder, project } = await folderWithProject();
    const { project: withPipes } = await open([project], file('a', ['wall']), file('b', ['pipe']));
    await Promise.all([
      folder.save({ ...project, name: changeTo(project.name, 'Renamed') }),
      folder.save(withPipes),
    ]);
    expect(await folder.find(project.id)).toMatchObject({
      name: { value: 'Renamed' },
      models: { length: 2 },
    });
  });

  it('purges a deleted project after 30 days, and not before', async () => {
    const { files, folder, project } = await folderWithProject();
    const deleted = { ...project, isDeleted: changeTo(project.isDeleted, true) };
    await folder.save(deleted);
    passTime(30 * DAY - 1);
    expect(await folder.isDueForPurging(deleted)).toBe(false);
    passTime(1);
    expect(await folder.isDueForPurging(deleted)).toBe(true);
    await folder.purge(deleted);
    expect(files.contents.size).toBe(1);
    expect(await folder.find(project.id)).toMatchObject({ models: [], isDeleted: { value: true } });
  });

  it('refuses a project from a newer version, and leaves it untouched', async () => {
    const { files, folder, project } = await folderWithProject();
    await files.write(`projects/${project.id}/project/later.json`, Buffer.from('{"format":2}'));
    const before = new Map(files.contents);
    expect((await folder.list()).unreadable).toEqual([
      { id: project.id, cause: expect.stringContaining('newer version') },
    ]);
    await expect(folder.save(project)).rejects.toThrow('newer version');
    await expect(folder.reviewOf(project.id).read()).rejects.toThrow('newer version');
    expect(files.contents).toEqual(before);
  });
});
