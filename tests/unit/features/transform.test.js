import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ClashDetector } from '../../../src/interaction/manipulation/clashes';
import { add, distance, length } from '../../../src/geometry/math/vector';
import { handleShapeOf } from '../../../src/interaction/manipulation/handle-shape';
import { GESTURES } from '../../support/gestures.js';
import { openSample } from '../../support/reviewer.js';

const COLUMN = 'Column C, ground floor';
const WALL = 'South wall, ground floor';
const DOOR = 'Glazed door 2000 × 2500';

describe.each(['mouse', 'touch', 'controller'])('with a %s', (device) => {
  it.each(GESTURES.cases)('$name', async ({ tool, handle, box, ...gesture }) => {
    const review = (await openSample())
      .standAt(GESTURES.eye)
      .run(GESTURES.setUp)
      .select(GESTURES.setUp.name)
      .useTool(tool);
    const before = review.boxOf(GESTURES.setUp.name);
    review[device].press(handle).perform(gesture).release();
    expect(review.boxOf(GESTURES.setUp.name)).toBeNear(box, 1e-4);
    review.toolbox.undo();
    expect(review.boxOf(GESTURES.setUp.name)).toEqual(before);
  });
});

const withColumn = async (tool = 'move') => (await openSample()).select(COLUMN).useTool(tool);
const idsOf = (review) => review.toolbox.handles.value.map(({ id }) => id);

describe('the gizmo', () => {
  it('turns about the centre, each origin, or a picked point', async () => {
    const names = [COLUMN, 'Column B, ground floor'];
    const turned = async (pivot, pick) => {
      const review = (await openSample())
        .standAt([9, 2, 2.6])
        .select(...names)
        .useTool('rotate')
        .choose('toolOptions', pivot);
      if (pick) review.mouse.click(pick);
      review.mouse.press('ring-z').turnBy(180).release();
      return names.map((name) => review.offsetOf(name));
    };
    expect(await turned('Centre')).toBeNear([-3.5, 0, 0, 3.5, 0, 0]);
    expect(await turned('Each origin')).toBeNear([0, 0, 0, 0, 0, 0]);
    expect(await turned('Picked point', [7, 4, 0])).toBeNear([-1, -2, 0, 6, -2, 0]);
  });

  it('follows an element’s own axes when asked', async () => {
    const review = await withColumn();
    review
      .run({ type: 'rotate', names: [COLUMN], about: 'origins', axis: [0, 0, 1], degrees: 30 })
      .choose('toolOptions', 'Local');
    review.mouse
      .press('arrow-x')
      .moveBy([Math.sqrt(0.75), 0.5, 0])
      .release();
    expect(review.offsetOf(COLUMN)).toBeNear([Math.sqrt(0.75), 0.5, 0]);
  });

  it('turns about the line of sight by its outer ring, and rolls a ring that is seen edge-on', async () => {
    const review = (await withColumn('rotate')).standAt([7.5, 1, 1.475]);
    review.controller.press('ring-view').turnBy(-45).release();
    expect(review.records('rotate')).toMatchObject([{ degrees: -45 }]);
    expect(review.records('rotate')[0].axis).toBeNear([0, -1, 0]);
    review.controller.press('ring-z').moveBy([0.35, 0, 0]).release();
    expect(review.records('rotate')[1]).toMatchObject({ axis: [0, 0, 1], degrees: 30 });
  });

  it('moves in the view’s plane by its centre, and scales evenly by it', async () => {
    const review = (await withColumn()).standAt([7.5, 1, 1.475]);
    review.touch.press('centre').moveBy([0.41, 0, -0.19]).release();
    expect(review.offsetOf(COLUMN)).toEqual([0.4, 0, -0.2]);
    review.toolbox.undo();
    review.useTool('scale').touch.press('uniform').moveBy([0.51, 0, 0.51]).release();
    expect(review.records('scale')).toMatchObject([{ factors: [2, 2, 2] }]);
  });

  it('looks as large from anywhere, and stays as it is when the head turns', async () => {
    const review = await withColumn();
    const shapes = () =>
      review.toolbox.handles.value.map((handle) =>
        handleShapeOf(handle, review.workspace.navigation.viewer.value),
      );
    const apparentSize = () =>
      distance(...shapes()[2].shaft) /
      distance(review.workspace.navigation.viewer.value.eye, review.toolbox.handles.value[0].origin);
    const before = shapes();
    const size = apparentSize();
    review.workspace.navigation.viewer.value = {
      ...review.workspace.navigation.viewer.value,
      forward: [0.6, 0.8, 0],
    };
    expect(shapes()).toEqual(before);
    review.standAt([40, -30, 9]);
    expect(apparentSize()).toBeNear(size, 1e-9);
  });

  it('offers only what its target accepts', async () => {
    const review = (await openSample()).run({
      type: 'propose',
      name: 'Ball',
      shape: { kind: 'sphere', centre: [8, 4, 1], radius: 0.5 },
    });
    expect(idsOf(review.select(COLUMN).useTool('scale'))).toEqual(['knob-x', 'knob-y', 'knob-z', 'uniform']);
    expect(idsOf(review.select('Ball'))).toEqual(['uniform']);
    expect(idsOf(review.useTool('resize'))).toEqual([]);
    expect(idsOf(review.select('Loft').useTool('move'))).toEqual([]);
  });

  it('shows in its tools, always or never, and stays where it is pinned', async () => {
    const review = await withColumn('select');
    const isShown = () => idsOf(review).length > 0;
    expect(isShown()).toBe(false);
    review.choose('edit', 'Always');
    expect(isShown()).toBe(true);
    review.useTool('move').choose('edit', 'Never');
    expect(isShown()).toBe(false);
    review.choose('edit', 'In its tools').choose('edit', 'Pin the gizmo').select('Terrace').useTool('select');
    review.mouse.press('arrow-x').moveBy([1, 0, 0]).release();
    expect([review.offsetOf(COLUMN), review.offsetOf('Terrace')]).toBeNear([1, 0, 0, 0, 0, 0]);
  });

  it('is not offered for a locked element, or for a wall with a locked door', async () => {
    const review = (await openSample()).select(DOOR).useTool('move').choose('edit', 'Lock');
    expect([idsOf(review), idsOf(review.select(WALL)), review.toolbox.tool.hint()]).toEqual([
      [],
      [],
      `${DOOR} is locked.`,
    ]);
    expect(() => review.run({ type: 'delete', names: [WALL] })).toThrow(/^delete: IfcDoor .* is locked$/);
    expect(idsOf(review.select(DOOR).choose('edit', 'Unlock'))).toContain('arrow-x');
  });

  it.each([
    ['move', 'arrow-x'],
    ['move', 'plane-xz'],
    ['move', 'centre'],
    ['rotate', 'ring-z'],
    ['rotate', 'ring-y'],
    ['scale', 'knob-x'],
    ['scale', 'uniform'],
    ['resize', 'face-z+'],
  ])('never throws the element away or loses it to NaN: %s, %s', async (tool, handle) => {
    const review = await withColumn(tool);
    const hand = review.controller.press(handle);
    const origin = hand.pointer().ray.origin;
    const nearly = fc.oneof(
      fc.double({ min: -1e-3, max: 1e-3, noNaN: true }),
      fc.double({ min: -1, max: 1, noNaN: true }),
    );
    fc.assert(
      fc.property(fc.tuple(nearly, nearly, nearly), (direction) => {
        hand.pointAt(add(origin, direction));
        expect(
          review
            .boxOf(COLUMN)
            .flat()
            .every((value) => Math.abs(value) < 200),
        ).toBe(true);
      }),
      { numRuns: 150 },
    );
  });
});

describe('a drag', () => {
  it('tells of its handle, start, channel, and its total and latest motion', async () => {
    const review = await withColumn();
    const heard = [];
    review.toolbox.dragger.events.listen(({ type, drag }) =>
      heard.push([type, drag.handle.id, drag.channel, drag.total.offset[0], drag.latest.offset[0]]),
    );
    const hand = review.mouse.press('arrow-x');
    expect(review.toolbox.drag.value.start).toBeNear(hand.target);
    hand.moveBy([0.2, 0, 0]).moveBy([0.3, 0, 0]).release();
    review.useTool('rotate').mouse.press('ring-y');
    review.toolbox.escape();
    expect(heard).toEqual([
      ['begin', 'arrow-x', 'translate', 0, 0],
      ['update', 'arrow-x', 'translate', 0.2, 0.2],
      ['update', 'arrow-x', 'translate', 0.5, 0.3],
      ['commit', 'arrow-x', 'translate', 0.5, 0.3],
      ['begin', 'ring-y', 'rotate', 0, 0],
      ['cancel', 'ring-y', 'rotate', 0, 0],
    ]);
  });

  it('takes to steps that are switched on while it is under way', async () => {
    const review = (await withColumn()).choose('toolOptions', 'Steps');
    review.mouse.press('arrow-x').moveBy([0.337, 0, 0]);
    expect(review.offsetOf(COLUMN)).toBeNear([0.337, 0, 0], 1e-6);
    expect(review.choose('toolOptions', 'Steps').offsetOf(COLUMN)).toEqual([0.35, 0, 0]);
    expect(review.choose('toolOptions', '500 mm').offsetOf(COLUMN)).toEqual([0.5, 0, 0]);
  });

  it('lays a side against a face or level with a corner, and brings a picked point to one', async () => {
    const review = (await withColumn()).choose('toolOptions', 'Elements');
    const hand = review.mouse.press('arrow-x').pointAt([11, 4, 2.6]);
    expect(review.boxOf(COLUMN)[1][0]).toBeNear(11);
    const clashing = review.toolbox.drag.value.clashes.elements.map(({ className }) => className);
    expect(clashing, 'it touches the wall, but meets a door’s handle').toEqual(['IfcDoor']);
    hand.pointAt([9.92, 5.99, 0.895]);
    expect([review.toolbox.drag.value.snap.kind, review.boxOf(COLUMN)[1][0]]).toEqual([
      'corner',
      expect.closeTo(9.93, 4),
    ]);
    review.toolbox.escape();

    review.choose('toolOptions', 'Picked point').mouse.click([7.5, 4.85, 0.001]);
    review.mouse.press('centre').pointAt([9.92, 5.99, 0.895]).release();
    expect(review.offsetOf(COLUMN)).toBeNear([2.43, 1.14, 0.9]);
  });

  it('rests an element on the surface under the pointer, and Drop lets it fall to one', async () => {
    const review = (await openSample()).run({
      type: 'propose',
      name: 'Box',
      shape: { kind: 'block', corner: [8, 4, 2], size: [0.3, 0.3, 0.2] },
    });
    review.select('Box').useTool('move').choose('toolOptions', 'Surfaces');
    review.mouse.press('centre').pointAt([8.5, 6.2, 0.9]).release();
    expect(review.boxOf('Box')).toBeNear([8.35, 6.05, 0.9, 8.65, 6.35, 1.1]);
    review.toolbox.undo();
    expect(review.choose('edit', 'Drop').boxOf('Box')[0]).toBeNear([8, 4, 0]);
    expect(review.choose('edit', 'Drop').notices).toEqual(['It rests on something already.']);
  });

  it('takes an exact value during it, after it, or in place of it, always as one undo step', async () => {
    const review = await withColumn();
    const { dragger } = review.toolbox;
    review.mouse.press('arrow-x').moveBy([-0.3, 0, 0]);
    dragger.askForValue('1');
    review.mouse.moveBy([5, 0, 0]).release();
    expect(review.offsetOf(COLUMN)).toEqual([-1, 0, 0]);
    expect(review.type('a lot').workspace.prompt.state.value.problem).toMatch(/^Type a length/);
    expect(review.type('1234').offsetOf(COLUMN)).toEqual([-1.234, 0, 0]);
    expect(review.choose('toolOptions', 'Change 1.234 m').type('0,75 m').offsetOf(COLUMN)).toEqual([
      -0.75, 0, 0,
    ]);
    expect(review.records('move')).toHaveLength(1);
    review.toolbox.undo();
    expect(review.review.document.canUndo.value).toBe(false);

    review.useTool('resize').controller.press('face-z+').release();
    expect(review.type('0').workspace.prompt.state.value.problem).toMatch(/"factors" must be/);
    expect(
      review
        .type('2 m')
        .boxOf(COLUMN)
        .map(([, , z]) => z),
    ).toBeNear([0, 2]);
    review.useTool('rotate').mouse.press('ring-y').release();
    expect(review.type('12.5°').records('rotate')).toMatchObject([{ degrees: 12.5 }]);
  });

  it('counts and marks what it newly penetrates, but not what it only touches', async () => {
    const review = await withColumn();
    const clashes = () =>
      [...review.workspace.elementStyles.highlights.elementsOf('Clash')].map(({ name }) => name);
    const hand = review.mouse.press('arrow-x').moveBy([-3.2, 0, 0]);
    expect(clashes()).toEqual([]);
    hand.moveBy([-0.1, 0, 0]);
    expect(clashes()).toEqual(['Column B, ground floor']);
    hand.moveBy([-0.2, 0, 0]).release();
    expect(clashes()).toEqual([]);
    review.mouse.press('arrow-z').moveBy([0, 0, -0.1]);
    expect(clashes(), 'the other column was penetrated before this drag').toEqual(['Slab, ground floor']);
  });

  it('finds the same clashes when the search is spread over frames', async () => {
    const review = await withColumn();
    const { scene, selection } = review.workspace;
    const detector = new ClashDetector(scene.committed.value, new Set(selection.elements.value));
    review.mouse.press('arrow-x').moveBy([-3.3, 0, 0]);
    const answers = Array.from({ length: 500 }, () => detector.findIn(scene.shown.value, 5).elements);
    expect(answers[0]).toEqual([]);
    expect(answers.at(-1).map(({ name }) => name)).toEqual(['Column B, ground floor']);
  });

  it('leaves the committed scene alone while a dragged door’s wall is cut again', async () => {
    const review = (await openSample()).standAt([7, -4, 1.6]).select(DOOR).useTool('move');
    const { committed, shown, recuts } = review.workspace.scene;
    const before = committed.value;
    review.mouse.press('arrow-x').moveBy([0.2, 0, 0]);
    const uncut = shown.value;
    await recuts.done;
    expect(shown.value === uncut).toBe(false);
    expect(committed.value === before).toBe(true);
  });

  it('does not count a door’s own wall as a clash', async () => {
    const review = (await openSample()).standAt([7, -4, 1.6]).select(DOOR).useTool('move');
    review.mouse.press('arrow-x').moveBy([0.2, 0, 0]);
    expect(review.toolbox.drag.value).toMatchObject({
      total: { offset: [0.2, 0, 0] },
      clashes: { elements: [] },
    });
  });

  it('in precision mode ignores a tremor, and goes a fifth of the way', async () => {
    const review = (await withColumn()).choose('toolOptions', 'Steps').choose('toolOptions', 'Precision');
    const hand = review.controller.press('arrow-x');
    for (const shake of [0.008, -0.016, 0.012]) {
      hand.moveBy([shake, 0, 0]);
      expect(length(review.offsetOf(COLUMN))).toBe(0);
    }
    hand.moveBy([0.5, 0, 0]);
    expect(review.offsetOf(COLUMN)[0]).toBeNear(0.1, 0.01);
  });
});

describe('a grip', () => {
  it('carries what the hand touches, and turns it with both hands, as one edit', async () => {
    const review = (await openSample()).standAt([7.4, 4.62, 1.6]).useTool('move');
    review.controller.pointAt([20, 4, 1]).squeeze().carryBy([0.4, -0.2, 0]);
    expect([review.selectedNames(), review.offsetOf(COLUMN)]).toEqual([[COLUMN], [0.4, -0.2, 0]]);
    // The hands stand 0.8 m apart along X, and a quarter turn puts them along Y.
    review.otherHand.fromEye = add(review.controller.fromEye, [-0.8, 0, 0]);
    review.otherHand.pointAt([0, 9, 1]).squeeze().carryBy([0.4, -0.4, 0]);
    review.controller.carryBy([-0.4, 0.4, 0]);
    review.otherHand.endSqueeze().carryBy([3, 0, 0]);
    review.controller.endSqueeze();
    expect(review.records('rotate')).toMatchObject([{ axis: [0, 0, 1], degrees: 90, by: [0.4, -0.2, 0] }]);
    expect(review.review.records.value.size).toBe(1);
  });

  it('holds what is further away at the end of the ray, and lets go of it when the controller is lost', async () => {
    const review = (await openSample()).useTool('move');
    review.controller.pointAt([7.5, 5, 1.2]).squeeze().carryBy([0, 0, 0.25]);
    expect(review.offsetOf(COLUMN)).toEqual([0, 0, 0.25]);
    review.toolbox.leave('controller');
    expect([review.offsetOf(COLUMN), review.review.records.value.size]).toEqual([[0, 0, 0], 0]);
  });
});
