import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { REVIEW_REGISTRY } from '../../../src/features';
import { Proposal } from '../../../src/features/proposals/proposal';
import { rotation } from '../../../src/geometry/math/transform';
import { penetrates } from '../../../src/geometry/mesh/penetration';
import { transformBody } from '../../../src/ifc/body';
import { REVIEW_FORMAT } from '../../../src/review/records';
import { openReviewFile, readReviewFile, writeReviewFile } from '../../../src/review/storage/review-file';
import { anyEdit, runOn } from '../../support/edits.js';
import { openBytes, openSample } from '../../support/reviewer.js';
import { expectReopensAsShown, textOf } from '../../support/round-trip.js';
import { globalIdOf, smallIfc } from '../../support/small-ifc.js';

const COLUMN = 'Column C, ground floor';
const CUBES = ['Twin A', 'Twin B', 'Rider', 'Loner'];
const Z = [0, 0, 1];

const changesOf = (review) => review.rows('changes').find(({ kind }) => kind === 'list').items;
const sceneOf = ({ sceneState }) =>
  sceneState
    .visibleSolids()
    .map((solid) => [solid.id, sceneState.revision.nameOf(solid), sceneState.boxOf(solid)]);

it.each([
  [
    { type: 'rotate', ids: ['nobody'], about: Z, axis: Z, degrees: 5 },
    'rotate: no element has the id "nobody"',
  ],
  [
    { type: 'rotate', names: [COLUMN], about: Z, axis: Z, degrees: NaN },
    'rotate: "degrees" must be a finite number',
  ],
  [
    { type: 'rotate', names: [COLUMN], about: Z, axis: [0, 0, 0], degrees: 5 },
    'rotate: "axis" has no direction',
  ],
  [
    { type: 'scale', names: [COLUMN], about: Z, factors: [1, 0, 1] },
    'scale: "factors" must be one number or three',
  ],
  [{ type: 'scale', names: [COLUMN], about: Z, factors: -1 }, 'scale: "factors" must be'],
  [{ type: 'scale', names: [COLUMN], about: Z, factors: 2, axes: [Z, Z] }, 'scale: "axes" has no direction'],
  [
    { type: 'mirror', names: [COLUMN], about: [Infinity, 0, 0], normal: Z },
    'mirror: "about" must be three finite',
  ],
  [{ type: 'delete', names: [COLUMN, 'Loft'] }, /^delete: IfcBuildingStorey .* is not a built element/],
  [
    { type: 'duplicate', names: [COLUMN], by: Z, newIds: ['short'] },
    '"newIds" must be a list of well-formed',
  ],
  [{ type: 'rename', names: [COLUMN], name: '' }, 'rename: "name" must be text'],
  [{ type: 'set-property', names: [COLUMN], set: 'A', name: 'B', value: null }, '"value" must be'],
  [{ type: 'paint', names: [COLUMN], opacity: 1 }, 'is not a proposal'],
  [{ type: 'propose', shape: { kind: 'cone' } }, 'propose: "kind" must be one of block, wall'],
  [
    { type: 'propose', shape: { kind: 'sphere', centre: Z, radius: 0 } },
    'propose: "radius" must be a length',
  ],
  [
    { type: 'propose', shape: { kind: 'wall', from: Z, to: [0, 0, 2], thickness: 1, height: 1 } },
    'the same point in plan',
  ],
  [
    { type: 'propose', shape: { kind: 'pipe', path: [Z, [2, 0, 1], [1, 0, 1]], radius: 0.1 } },
    'no room for its bend at point 2',
  ],
  [
    {
      type: 'propose',
      shape: {
        kind: 'outline',
        points: [
          [0, 0],
          [2, 2],
          [3, 0],
          [0, 1],
        ],
        level: 0,
        height: 1,
      },
    },
    'crosses itself',
  ],
])('refuses %j by name, and changes nothing', async (command, message) => {
  const review = await openSample();
  expect(() => review.run(command)).toThrow(message);
  expect([review.review.records.value.size, review.review.document.canUndo.value]).toEqual([0, false]);
});

it('refuses to edit what has been deleted', async () => {
  const review = (await openSample()).run({ type: 'delete', names: [COLUMN] });
  expect(() => review.run({ type: 'move', names: [COLUMN], by: Z })).toThrow(
    /^move: IfcColumn .* has been deleted$/,
  );
});

it('undoes any sequence of edits to the very bytes of the source, through each state on the way', async () => {
  const opened = await openBytes(smallIfc());
  fc.assert(
    fc.property(fc.array(anyEdit, { maxLength: 12, size: 'max' }), (edits) => {
      const review = new opened.constructor(opened);
      const { document } = review.review;
      const states = [sceneOf(review)];
      for (const edit of edits) {
        const before = document.records.value;
        runOn(review, CUBES, edit);
        if (document.records.value !== before) states.push(sceneOf(review));
      }
      for (const state of states.toReversed()) {
        expect(sceneOf(review)).toEqual(state);
        document.undo();
      }
      expect(textOf(review.exportIfc())).toBe(smallIfc());
      while (document.canRedo.value) document.redo();
      expect(sceneOf(review)).toEqual(states.at(-1));
    }),
  );
});

describe('the Changes panel', () => {
  const edited = async () => {
    const review = (await openSample()).choose('changes', 'Change your name').type('Structures');
    review.run({ type: 'move', names: [COLUMN], by: [2, 0, 0] });
    return review
      .run({ type: 'scale', names: [COLUMN], about: [9.5, 5, 0], factors: 2 })
      .run({ type: 'delete', names: ['Terrace'] });
  };

  it('lists each edit with its author, and reverts any one. Later ones then happen on the spot', async () => {
    const review = await edited();
    expect(changesOf(review).map(({ label, note, detail }) => [label, note, detail])).toEqual([
      [COLUMN, 'Moved X +2.000 m', 'Structures'],
      [COLUMN, 'Scaled × 2', 'Structures'],
      ['Terrace', 'Deleted', 'Structures'],
    ]);
    changesOf(review)[0].actions[0].run();
    expect(review.boxOf(COLUMN)).toBeNear([7.2, 4.7, 0, 7.8, 5.3, 5.9]);
  });

  it('switches between before and after without touching the review, and shows originals', async () => {
    const review = await edited();
    const untouched = await openSample();
    const after = sceneOf(review);
    expect(sceneOf(review.choose('changes', 'Before'))).toEqual(sceneOf(untouched));
    expect(changesOf(review)).toHaveLength(3);
    expect(sceneOf(review.choose('changes', 'After'))).toEqual(after);
    changesOf(review)[2].choose();
    expect(review.workspace.elementStyles.ghosts.value.map(({ name }) => name)).toEqual(['Terrace']);
    review.choose('changes', 'Before').run({ type: 'move', names: [COLUMN], by: Z });
    expect(review.workspace.scene.showsBefore.value).toBe(false);
  });

  it('keeps the edits of a copy whose making is reverted, and says that they no longer fit', async () => {
    const review = (await openSample())
      .select(COLUMN)
      .choose('edit', 'Duplicate')
      .choose('edit', 'Rename')
      .type('Spare');
    changesOf(review)[0].actions[0].run();
    expect(changesOf(review).map(({ note }) => note)).toEqual([
      expect.stringMatching(/^Named Spare\. .* is not in this model\.$/),
    ]);
  });
});

it('changes a property of many elements from the Properties panel, as the kind of value that it is', async () => {
  const names = ['South wall, first floor', 'North wall, first floor'];
  const review = (await openSample()).select(...names);
  await vi.waitFor(() => review.choose('properties', 'Change IsExternal'));
  review.choose('properties', 'Change Width').type('wide');
  expect(review.workspace.prompt.state.value.problem).toBe('Type a number, in mm');
  review.type('365 mm').choose('edit', 'Add a property').type('Status').type('007');
  expect(
    review.records('property').map(({ elements, set, name, value }) => [elements.length, set, name, value]),
  ).toEqual([
    [2, 'Pset_WallCommon', 'IsExternal', false],
    [2, 'Qto_WallBaseQuantities', 'Width', 365],
    [2, 'Review', 'Status', '007'],
  ]);
  expect(review.rows('properties')).toContainEqual(
    expect.objectContaining({ name: 'Width', value: '365 mm (changed)' }),
  );
});

describe.each(['mouse', 'controller'])('drawing with a %s', (device) => {
  const drawn = async (shape, ...points) => {
    const review = (await openSample()).standAt([12, -6.5, 4]).useTool('propose');
    if (shape !== 'Block') review.choose('toolOptions', shape);
    for (const [x, y, z = -0.02] of points) review[device].click([x, y, z]);
    return review;
  };
  const shapeOf = (review) =>
    review.review.revision.stateOf(review.workspace.selection.elements.value[0]).generated.shape;

  it.each([
    [
      'Block',
      [
        [13.01, -2],
        [11, -3.51],
      ],
      [11, -3.5, -0.02, 13, -2, 0.98],
    ],
    [
      'Wall',
      [
        [11, -3],
        [13.99, -3.01],
      ],
      [11, -3.075, -0.02, 14, -2.925, 2.58],
    ],
    [
      'Outline',
      [
        [11, -4],
        [14, -4],
        [12, -2],
        [11, -4],
      ],
      [11, -4, -0.02, 14, -2, 0.18],
    ],
    [
      'Cylinder',
      [
        [12, -3],
        [12.5, -3],
      ],
      [11.5, -3.5, -0.02, 12.5, -2.5, 0.98],
    ],
    [
      'Pipe',
      [
        [11, -3],
        [13, -3],
        [13, -2],
        [13, -2],
      ],
      [11, -3.05, 0.03, 13.05, -2, 0.13],
    ],
    [
      'Duct',
      [
        [11, -3],
        [13, -3],
        [13, -2],
        [13, -2],
      ],
      [11, -3.2, 0.105, 13.2, -2, 0.355],
    ],
  ])('gives a see-through %s, selected, in one undo step', async (shape, points, box) => {
    const review = await drawn(shape, ...points);
    expect(review.selectedNames()).toEqual([`Proposed ${shape.toLowerCase()}`]);
    expect(review.boxOf(review.selectedNames()[0])).toBeNear(box, 0.001);
    expect(review.sceneState.fragmentsOf(review.workspace.selection.elements.value[0])[0].color[3]).toBe(0.5);
    review.toolbox.undo();
    expect(review.review.shown.value.size).toBe(0);
  });

  it('shows the shape before the last click, and Escape takes it back', async () => {
    const review = await drawn('Sphere', [12, -3]);
    review[device].pointAt([12.5, -3, -0.02]);
    expect(review.sceneState.revision.addedElements).toHaveLength(1);
    review.toolbox.escape();
    expect([review.sceneState.revision.addedElements, review.toolbox.toolName.value]).toEqual([
      [],
      'propose',
    ]);
  });

  it('changes parameters by handles, also after a mirroring, and by typing', async () => {
    const review = await drawn('Wall', [11, -3], [14, -3]);
    review[device].press('height').moveBy([0, 0, -0.6]).release();
    review.choose('edit', 'Mirror X')[device].press('end').moveBy([-0.5, 0, 0]).release();
    review.choose('toolOptions', 'Change Thickness').type('240');
    expect(shapeOf(review)).toMatchObject({
      height: 2,
      thickness: 0.24,
      to: [expect.closeTo(14.5), expect.closeTo(-3), expect.anything()],
    });
    expect(review.boxOf('Proposed wall')).toBeNear([10.5, -3.12, -0.02, 14, -2.88, 1.98]);
    await expectReopensAsShown(review);
  });

  it('puts a hole in an outline, but not outside it', async () => {
    const review = (
      await drawn('Outline', [10, -4.5], [14, -4.5], [14, -1.5], [10, -1.5], [10, -4.5])
    ).choose('toolOptions', 'Add a hole');
    const click = (...points) => points.forEach(([x, y]) => review[device].click([x, y, 0.18]));
    click([11, -4], [12, -4], [15, -3], [11, -4]);
    expect(review.notices).toEqual([expect.stringContaining('crosses itself or a hole')]);
    review.toolbox.escape();
    click([12, -3], [11, -4]);
    expect(shapeOf(review).holes.flat()).toBeNear([11, -4, 12, -4, 12, -3]);
  });
});

describe('penetration', () => {
  const block = (corner, size = [1, 1, 1]) =>
    new Proposal({ kind: 'block', corner, size }, '#000000', 1).body();

  it.each([
    ['face to face', block([1, 0, 0]), false],
    ['a hair too near', block([0.9995, 0.3, 0.3]), false],
    ['edge to edge', block([1, 1, 0]), false],
    ['standing on it', block([0.2, 0.2, 1], [0.1, 0.1, 3]), false],
    ['slid in with its sides flush', block([0.99, 0, 0]), true],
    ['in the very same place', block([0, 0, 0]), true],
    ['wholly inside', block([0.4, 0.4, 0.4], [0.1, 0.1, 0.1]), true],
    ['right through, with no corner inside', block([-5, 0.4, 0.4], [20, 0.02, 0.02]), true],
  ])('%s, at any angle', (_, other, expected) => {
    for (const degrees of [0, 17, 45]) {
      const turn = rotation([5e6, 0, 0], [0, 0.6, 0.8], degrees);
      const a = transformBody(block([0, 0, 0]), turn);
      const b = transformBody(other, turn);
      expect([penetrates(a, b), penetrates(b, a)], `${degrees}°`).toEqual([expected, expected]);
    }
  });
});

describe('a review file', () => {
  const fixture = (name) => readFileSync(new URL(`../../fixtures/${name}`, import.meta.url));
  const reopened = async (text, model) => {
    const review = await openBytes(model);
    openReviewFile(review.review, readReviewFile(text, REVIEW_REGISTRY));
    return review;
  };
  const saved = async () => {
    const review = await openBytes(smallIfc());
    for (const name of ['Twin A', 'Rider', 'Loner'])
      review.run({ type: 'move', names: [name], by: [0, 0, 1] });
    review.run({ type: 'duplicate', names: ['Twin B'], by: [3, 0, 0], newIds: [globalIdOf('Copy')] });
    review.run({ type: 'rotate', ids: [globalIdOf('Copy')], about: 'origins', axis: Z, degrees: 45 });
    return review.run({ type: 'note', at: Z, text: 'Größe' }).run({ type: 'hide', names: ['Twin B'] });
  };

  it('opens as it was saved, as one undo step, and doubles nothing when opened twice', async () => {
    const original = await saved();
    const text = writeReviewFile(original.review);
    const review = await reopened(text, smallIfc());
    expect(review.review.records.value).toEqual(original.review.records.value);
    openReviewFile(review.review, readReviewFile(text, REVIEW_REGISTRY));
    expect(sceneOf(review)).toEqual(sceneOf(original));
    for (let step = 0; step < 2; step++) review.toolbox.undo();
    expect(review.review.records.value.size).toBe(0);
  });

  it('reattaches to a newer revision by GlobalId, lists what no longer fits, and drops nothing', async () => {
    const newer = smallIfc()
      .replace(/#32=.*\n/, '')
      .replace('#32,', '')
      .replace('#23=IFCLOCALPLACEMENT(#11,#5)', '#23=IFCLOCALPLACEMENT(#11,#20)')
      .replaceAll('#30', '#300');
    const review = await reopened(writeReviewFile((await saved()).review), newer);
    expect(review.offsetOf('Twin A')).toEqual(Z);
    expect(review.sceneState.visibleSolids().map(({ id }) => id)).toEqual(
      expect.arrayContaining([globalIdOf('Copy')]),
    );
    expect(review.sceneState.isVisible(review.element('Twin B'))).toBe(false);
    expect(
      changesOf(review)
        .slice(0, 3)
        .map(({ note }) => note),
    ).toEqual([
      'Moved Z +1.000 m. Rider is not in this model.',
      'Moved Z +1.000 m. Loner has another place or size in this model. The edit applies to it as it is now.',
      'Moved Z +1.000 m',
    ]);
    const back = await reopened(writeReviewFile(review.review), smallIfc());
    expect([back.offsetOf('Rider'), back.rows('changes').some(({ isWarning }) => isWarning)]).toEqual([
      Z,
      false,
    ]);
  });

  it('adds nothing twice to a model that has taken its copy over', async () => {
    const original = await saved();
    const review = await reopened(writeReviewFile(original.review), original.exportIfc());
    expect(review.sceneState.revision.addedElements).toEqual([]);
    expect(review.sceneState.dynamicElements.has(review.model.find(globalIdOf('Copy')))).toBe(false);
    expect(changesOf(review).filter(({ note }) => note.includes('part of this model already'))).toHaveLength(
      2,
    );
  });

  it.each([
    [
      (text) => text.replace(`"format": ${REVIEW_FORMAT}`, '"format": 99'),
      'from a newer version of Sitewalk',
    ],
    [(text) => text.slice(0, -40), 'cut off or damaged'],
    [(text) => text.replace('"degrees": 45', '"degrees": "many"'), /damaged at records\.\d+\.degrees/],
    [() => '{"a": 1}', 'not a Sitewalk review'],
  ])('is refused when it is newer or damaged (%#)', async (spoil, message) => {
    const text = writeReviewFile((await saved()).review);
    expect(() => readReviewFile(spoil(text), REVIEW_REGISTRY)).toThrow(message);
  });

  it('of format 2 opens whole', async () => {
    const text = String(fixture('review-format-2.sitewalk'));
    const review = await reopened(text, fixture('small.ifc'));
    expect([...review.inlineRecords.values()]).toEqual(expect.arrayContaining(JSON.parse(text).records));
    expect(new Set(JSON.parse(text).records.map(({ type }) => type)).size).toBe(32);
    expect(review.boxOf('Turned')).toBeNear([9, 19.5, 3, 11, 20.5, 4]);
    expect(review.review.revision.addedElements.map(({ name }) => name)).toHaveLength(8);
  });
});
