import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import {
  formatMeasurement,
  measurementDetails,
  measurementMarkup,
} from '../../../src/features/measurement/record';
import { addScaled, subtract } from '../../../src/geometry/math/vector';
import { formatLength } from '../../../src/model/text/format-quantity';
import { parseLength } from '../../../src/model/text/parse-quantity';
import { METRIC } from '../../../src/model/text/units';
import { EVERY_MARKUP } from '../../support/markups.js';
import { openBytes, openSample } from '../../support/reviewer.js';
import { smallIfc } from '../../support/small-ifc.js';

const COUNTER = { left: [7.27, 5.99, 0.9], right: [9.93, 5.99, 0.9] };

function measure(review, kind, ...points) {
  review.useTool('measure').choose('toolOptions', kind);
  for (const point of points) review.controller.click(point);
  return review.records('measurement').at(-1);
}
const reading = (...given) => formatMeasurement(measure(...given), METRIC);

describe('the sample’s known dimensions', () => {
  it('gives a distance with its parts, a polyline, an angle and an area', async () => {
    const review = (await openSample()).standAt([8, -14, 9]);
    const west = [-1.5, -5, -0.02];
    const east = [17.5, -5, -0.02];
    const corner = [17.5, 0, -0.02];
    review.run({ type: 'isolate', names: ['Terrace'] }).standAt([8, -3, 6]);
    expect(measurementDetails(measure(review, 'Distance', west, corner), METRIC)).toBe(
      'X 19.000 m, Y 5.000 m, Z 0.000 m',
    );
    expect(reading(review, 'Polyline', west, east, corner, corner)).toBe('24.000 m');
    expect(reading(review, 'Angle', west, east, corner)).toBe('90°');
    expect(reading(review, 'Area', west, east, corner, [-1.5, 0, -0.02], west)).toBe('95.000 m²');
  });

  it('measures square from a face, and the shortest gap between two elements', async () => {
    const review = (await openSample()).standAt([9, 3.5, 1.6]);
    expect(reading(review, 'From a face', [11, 3, 1.5], COUNTER.right)).toBe('1.070 m');
    review.standAt([5.7, 3, 1.6]);
    expect(reading(review, 'Shortest gap', [4.1, 4.9, 1.5], [7.4, 4.9, 1.5])).toBe('3.200 m');
    measure(review, 'Shortest gap', [4.1, 4.9, 1.5], [5.7, 4, 0]);
    expect(review.notices).toEqual(['There is no gap: they touch or overlap.']);
  });

  it('gives clear height and width in one click, whatever is cut away, and past furniture', async () => {
    const review = (await openSample()).standAt([12, 1, 1.6]);
    expect(reading(review, 'Clear size', [12, 2, 0])).toBe('Height 2.950 m, Width 4.550 m');
    review.run({ type: 'section', origin: [0, 0, 0.5], normal: [0, 0, 1] });
    expect(reading(review, 'Clear size', [11.8, 1.5, 0])).toBe('Height 2.950 m, Width 4.550 m');
    review.run({ type: 'remove', id: 'section' }).standAt([9, 4, 1.6]);
    expect(reading(review, 'Clear size', [10.5, 4, 0])).toContain('Height 2.950 m');
    expect(reading(review, 'Clear size', [9.2, 4, 2.58])).toContain('Height 2.580 m');
  });

  it('gives levels, coordinates, slopes and volumes', async () => {
    const review = (await openSample()).standAt([9, 3.5, 1.6]);
    expect(reading(review, 'Level', COUNTER.right)).toBe('+0.900 m');
    expect(reading(review, 'Coordinates', COUNTER.right)).toBe('X 9.930 m\nY 5.990 m\nZ 0.900 m');
    expect(reading(review, 'Slope', [9, 4.5, 0])).toBe('Flat');
    expect(reading(review, 'Slope', [11, 3, 1.5])).toBe('Vertical');
    // 9.4 × 2.95 × 0.15, less two doors of 1 × 2.2.
    expect(measure(review, 'Volume', [11, 3, 1.5]).volume).toBeNear(3.4995, 0.0005);
    const roof = measure(review.standAt([8, -6, 14]), 'Slope', [8, 2, 9.48]);
    expect(
      ['percent', 'degrees', 'ratio'].map((slopes) => formatMeasurement(roof, { ...METRIC, slopes })),
    ).toEqual(['60.0%', '31.0°', '1:1.67']);
    const [from, to] = measurementMarkup(roof).shapes(METRIC)[0].points;
    expect(
      subtract(to, from).map((part) => Math.round(10 * part) + 0),
      'downhill',
    ).toEqual([0, -5, -3]);
  });

  it('is as exact on a table at 1:50 as at full size', async () => {
    const review = (await openSample()).standAt([8, -30, 25]);
    review.workspace.navigation.viewer.value = { ...review.workspace.navigation.viewer.value, scale: 50 };
    review.controller.fromEye = [5, 15, -15];
    const near = (point) => addScaled(point, [0.06, -0.05, 0.08], 1);
    expect(measure(review, 'Distance', near([-1.5, -5, -0.02]), near([17.5, -5, -0.02])).points).toBeNear(
      [-1.5, -5, -0.02, 17.5, -5, -0.02],
      0.001,
    );
  });
});

it('refuses a volume for a surface that is not closed', async () => {
  const sheet = `#900=IFCCARTESIANPOINTLIST3D(((0.,0.,0.),(4.,0.,0.),(0.,4.,0.),(0.,0.,4.)));\n#901=IFCTRIANGULATEDFACESET(#900,$,.F.,((1,2,3),(1,2,4),(1,3,4)),$);\n`;
  const text = smallIfc()
    .replace(/'SweptSolid',\(#\d+\)/g, "'Tessellation',(#901)")
    .replace('ENDSEC;\nEND', `${sheet}ENDSEC;\nEND`);
  const review = await openBytes(text);
  const { min } = review.model.solids[0].box;
  expect(
    measure(review.standAt(addScaled(min, [1, 1, 1], 3)), 'Volume', addScaled(min, [1, 1, 0], 0.5)),
  ).toBeUndefined();
  expect(review.notices).toEqual([expect.stringContaining('its surface is not closed')]);
});

it('gives map coordinates where the model says where it is', async () => {
  const conversion = `#900=IFCPROJECTEDCRS('EPSG:25832',$,$,$,$,$,$);\n#901=IFCMAPCONVERSION($,#900,500000.,5400000.,300.,0.,1.,1.);\n`;
  const review = await openBytes(smallIfc().replace('ENDSEC;\nEND', `${conversion}ENDSEC;\nEND`));
  const { max } = review.model.box;
  expect(measure(review.standAt(addScaled(max, [1, 1, 1], 2)), 'Coordinates', max).onMap).toBeNear([
    500000 - max[1],
    5400000 + max[0],
    300 + max[2],
  ]);
});

it('says what it snaps to, and never takes a diagonal of the triangles', async () => {
  const review = (await openSample()).standAt([9, 3.5, 1.6]).useTool('measure');
  const snapAt = (point) => {
    review.mouse.pointAt(point);
    return review.toolbox.feedback.value.snap;
  };
  expect(snapAt([9.92, 5.99, 0.905])).toMatchObject({ kind: 'corner' });
  expect(snapAt([8.61, 5.99, 0.905])).toMatchObject({
    kind: 'midpoint',
    point: [expect.closeTo(8.6, 4), expect.closeTo(5.99, 4), expect.closeTo(0.9, 4)],
  });
  expect(
    snapAt([9.3, 5.99, 0.905])
      .edge.map(([x]) => x)
      .sort(),
  ).toBeNear([7.27, 9.93]);
  for (let y = 1; y < 4; y += 0.05) expect(snapAt([11, y, 1.3]).kind).toBe('face');
  review.run({ type: 'section', origin: [0, 0, 1.2], normal: [0, 0, 1] });
  expect(snapAt([11, 3.4, 1.195])).toMatchObject({ kind: 'cut edge' });
});

it('locks an axis, and takes a typed length', async () => {
  const review = (await openSample()).standAt([9, 3.5, 1.6]).useTool('measure');
  review.choose('toolOptions', 'Lock Z').mouse.click([9, 4.5, 0]).click(COUNTER.right);
  review.choose('toolOptions', 'Lock X').mouse.click(COUNTER.right).pointAt([8, 5, 0]);
  review.choose('toolOptions', 'Length').type(`3' 11 1/4"`);
  expect(review.records('measurement').map(({ points }) => points)).toBeNear([
    9,
    4.5,
    0,
    9,
    4.5,
    0.9,
    ...COUNTER.right,
    9.93 - 1.20015,
    5.99,
    0.9,
  ]);
});

it('lets an end be dragged later, to where it snaps, as one undo step', async () => {
  const review = (await openSample()).standAt([9, 3.5, 1.6]);
  measure(review, 'Distance', COUNTER.left, [9, 4.5, 0]);
  review.useTool('select').mouse.click([8.135, 5.245, 0.45]);
  review.mouse.press('point-1').pointAt([9.92, 5.99, 0.905]).release();
  expect(formatMeasurement(review.records('measurement')[0], METRIC)).toBe('2.660 m');
  review.toolbox.undo();
  expect(review.records('measurement')[0].points[1]).toBeNear([9, 4.5, 0]);
});

it.each([
  ['metres', '1.200 m'],
  ['millimetres', '1200 mm'],
  ['feet', `3' 11 1/4"`],
])('reads back a length that it shows in %s', (lengths, shown) => {
  expect(formatLength(1.2, { lengths })).toBe(shown);
  expect(parseLength(shown, { lengths })).toBeNear(1.2, 0.001);
});

it('takes a bare number in the person’s own unit', () => {
  expect(['metres', 'millimetres', 'feet'].map((lengths) => parseLength('10', { lengths }))).toBeNear([
    10, 0.01, 3.048,
  ]);
});

describe('drawing', () => {
  it('draws on a surface, in the air, and arrows and clouds', async () => {
    const review = (await openSample()).standAt([9, 3, 1.6]).useTool('draw').choose('toolOptions', 'Green');
    const { controller, toolbox } = review;
    toolbox.press(controller.pointAt([11, 2, 1]).pointer());
    for (const point of [
      [11, 2.5, 1],
      [11, 3, 1],
      [11, 3, 2],
    ])
      controller.pointAt(point);
    controller.release();
    toolbox.press(review.choose('toolOptions', 'In the air').controller.pointer());
    controller.carryBy([0, 0.3, 0]).release();
    for (const kind of ['Arrow', 'Cloud'])
      review.choose('toolOptions', kind).controller.stroke([11, 2, 1], [11, 3, 2]);
    controller.click([11, 2, 1]);

    const [stroke, inAir, arrow, cloud, ...others] = review.records('sketch');
    expect([stroke.color, others]).toEqual(['#22a055', []]);
    expect(stroke.points).toBeNear([11, 2, 1, 11, 3, 1, 11, 3, 2]);
    expect(subtract(inAir.points[1], inAir.points[0])).toBeNear([0, 0.3, 0]);
    expect(inAir.points[0]).toBeNear([9.1, 3.15, 1.3], 0.05);
    expect(arrow.points).toBeNear([11, 2, 1, 11, 3, 2]);
    expect(cloud.points).toBeNear([11, 2, 1, 11, 3, 1, 11, 3, 2, 11, 2, 2]);
  });
});

it('opens the markups of an IFC file of format 2 whole', async () => {
  const review = await openBytes(readFileSync('tests/fixtures/exported-format-2.ifc'));
  expect(review.markups.map(({ kind }) => kind ?? 'note').join(' ')).toBe(
    'distance polyline angle area perpendicular gap clearance level coordinates volume slope note stroke arrow cloud',
  );
  expect(
    ['drawing', 'viewport', 'sheet', 'style', 'block', 'annotation'].map(
      (type) => review.records(type).length,
    ),
  ).toEqual([1, 1, 1, 1, 1, 2]);
});

it('exports every kind of markup whose points have come to lie on each other or in a line', async () => {
  const review = await openSample();
  for (const spread of [0, 1])
    for (const command of EVERY_MARKUP.filter(({ points }) => points)) {
      const [id] = review.review.run(command).keys();
      const points = command.points.map((_, i) => [0, 0, spread * i]);
      review.review.document.write(new Map([[id, { ...review.review.records.value.get(id), points }]]));
    }
  const reopened = await openBytes(review.exportIfc());
  expect(reopened.markups).toHaveLength(review.markups.length);
});
