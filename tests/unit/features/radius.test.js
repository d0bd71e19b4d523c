import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { REVIEW_REGISTRY } from '../../../src/features';
import { markupStateOf } from '../../../src/features/markup/ui';
import { measurementsTable } from '../../../src/features/measurement/export';
import {
  formatMeasurement,
  measurementDetails,
  measurementMarkup,
} from '../../../src/features/measurement/record';
import { pointFromLocal } from '../../../src/geometry/math/axes';
import { rotation } from '../../../src/geometry/math/transform';
import { add, addScaled, DOWN, normalize, rotateAboutUp, X_AXIS } from '../../../src/geometry/math/vector';
import { polarOffset } from '../../../src/geometry/math/vector2';
import { raycast } from '../../../src/interaction/raycast';
import { METRIC } from '../../../src/model/text/units';
import { openReviewFile, readReviewFile, writeReviewFile } from '../../../src/review/storage/review-file';
import { openDrawing } from '../../support/drawings.js';
import { dxfEntities } from '../../support/dxf.js';
import { readPdf } from '../../support/pdf.js';
import { openBytes, openSample } from '../../support/reviewer.js';

/** The sample's café table has a top of 450 mm radius, on a stem of 35 mm. */
const TABLE = { x: 9, y: 2.1, top: 0.74 };
const onTableRim = (degrees, z = TABLE.top) => {
  const radians = (degrees * Math.PI) / 180;
  return [TABLE.x + 0.45 * Math.cos(radians), TABLE.y + 0.45 * Math.sin(radians), z];
};

function measureRadius(review, ...points) {
  review.useTool('measure').choose('toolOptions', 'Radius');
  for (const point of points) review.mouse.click(point);
  return review.records('measurement').at(-1);
}

const radiusOf = (review) => measurementsTable(markupStateOf(review.context).all.value, METRIC).at(-1)[1];

describe('one click on a round face', () => {
  it.each([0.3, 1.25, 20])(
    'gives a cylinder’s radius of %d m from every side, and not its facets’ distance',
    async (radius) => {
      const review = (await openSample()).run({
        type: 'propose',
        shape: { kind: 'cylinder', base: [100, 100, 0], radius, height: 4 },
      });
      for (const [step, degrees] of [4, 56, 101, 169, 236, 304, 349].entries()) {
        const outwards = rotateAboutUp(X_AXIS, (degrees * Math.PI) / 180);
        review.standAt(addScaled([100, 100, 2], outwards, radius + 1));
        measureRadius(review, addScaled([100, 100, 1.7 + step / 10], outwards, radius));
        expect(review.records('measurement')).toHaveLength(step + 1);
        expect(radiusOf(review)).toBeNear(radius, 1e-4);
      }
    },
  );

  it('gives the radius of a sloping pipe', async () => {
    const path = [
      [100, 100, 1],
      [106, 103, 4],
    ];
    const review = (await openSample()).run({ type: 'propose', shape: { kind: 'pipe', path, radius: 0.08 } });
    measureRadius(review.standAt([103.3, 100.7, 2.6]), [103, 101.5, 2.5]);
    expect(radiusOf(review)).toBeNear(0.08, 1e-4);
  });

  it('gives the radius of an element of the file, also after it is moved and turned', async () => {
    const review = (await openSample()).standAt([9.3, 1.9, 0.4]);
    const stem = [TABLE.x, TABLE.y, 0.4];
    expect(formatMeasurement(measureRadius(review, stem), METRIC)).toBe('R 0.035 m');
    const table = raycast(review.sceneState, { origin: [TABLE.x, TABLE.y, 1], direction: DOWN }).element;
    review.run({
      type: 'rotate',
      ids: [table.id],
      about: stem,
      axis: [1, 1, 0],
      degrees: 35,
      by: [0, -20, 0],
    });
    measureRadius(review.standAt([9.2, -18.1, 0.4]), [TABLE.x, TABLE.y - 20, 0.4]);
    expect(review.records('measurement')).toHaveLength(2);
    expect(radiusOf(review)).toBeNear(0.035, 1e-4);
  });

  const polygon = (sides) =>
    Array.from({ length: sides }, (_, i) =>
      polarOffset([100, 100], ((i + 0.5) * 2 * Math.PI) / sides - Math.PI / 2, 1),
    );
  const fillet = (x, from) =>
    [0, 1, 2, 3, 4].map((i) => polarOffset([x, 99.2], from + (i * Math.PI) / 8, 0.2));

  it.each([
    ['a square column', polygon(4)],
    ['an octagonal column', polygon(8)],
    [
      'a flat face between two fillets',
      [...fillet(99, Math.PI), ...fillet(101, 1.5 * Math.PI), [101.2, 101], [98.8, 101]],
    ],
  ])('takes %s for the first of three points', async (_, points) => {
    const review = (await openSample()).run({
      type: 'propose',
      shape: { kind: 'outline', points, level: 0, height: 4 },
    });
    expect(measureRadius(review.standAt([100, 97, 2]), [100, 99.3, 2])).toBeUndefined();
    expect(review.toolbox.tool.hint()).toBe('Pick a second point on the arc.');
  });
});

describe('three points', () => {
  it('give the radius of a table’s rim, where they snap to it', async () => {
    const review = (await openSample()).standAt([9, 2, 2.2]);
    const measurement = measureRadius(review, onTableRim(0), onTableRim(90), onTableRim(180));
    expect(radiusOf(review)).toBeNear(0.45, 0.005);
    expect(measurementDetails(measurement, METRIC)).toMatch(/^Diameter 0\.(89|90)\d m$/);
  });

  it('give a circle in any plane, 7,000 km from the origin too, and draw the arc through the middle one', async () => {
    const centre = [7e6, -3e6, 40];
    const at = (degrees) =>
      pointFromLocal(rotation(centre, normalize([1, 2, 2]), degrees), add(centre, [2, -2, 1]));
    const review = (await openSample()).run({
      type: 'measure',
      kind: 'radius',
      points: [at(0), at(200), at(270)],
    });
    expect(radiusOf(review)).toBeNear(3, 1e-6);
    const [{ points }] = measurementMarkup(review.markups[0]).shapes(METRIC);
    expect([points[0], points[16], points[32]]).toBeNear([at(0), at(135), at(270)], 1e-6);
  });

  it('are refused on one line, when picked, sent or dragged there', async () => {
    const review = (await openSample()).standAt([9, 4, 1.6]);
    expect(measureRadius(review, [10, 3, 0], [10, 3.5, 0], [10, 4, 0])).toBeUndefined();
    expect(review.notices).toEqual(['Those points lie on one line, so they have no radius.']);
    const points = [
      [0, 0, 0],
      [1, 0, 0],
      [2, 0, 0],
    ];
    expect(() => review.run({ type: 'measure', kind: 'radius', points })).toThrow(
      'its points lie on one line',
    );
    const [id] = review.review
      .run({ type: 'measure', kind: 'radius', points: points.with(1, [1, 1, 0]) })
      .keys();
    expect(() => review.run({ type: 'move-point', id, index: 1, to: [1, 0, 0] })).toThrow(
      'its points lie on one line',
    );
  });
});

describe('a radius goes into', () => {
  const RADIUS = {
    type: 'measure',
    kind: 'radius',
    points: [onTableRim(0), onTableRim(90), onTableRim(180)],
  };
  const text = (bytes) => new TextDecoder().decode(bytes);

  async function download(review, panel, label) {
    const before = review.downloads.length;
    review.choose(panel, label);
    await expect.poll(() => review.notices.length, { timeout: 60_000 }).toBe(before + 1);
    return review.downloads.at(-1).bytes;
  }

  it('IFC, as a line from the arc to its centre, and comes back from there', async () => {
    const bytes = (await openSample()).run(RADIUS).exportIfc();
    expect(text(bytes)).toMatch(/IFCANNOTATION\(.*'Radius','R 0\.450 m','RADIUS'/);
    // The annotation's origin is the first point, and the sample is in millimetres.
    expect(text(bytes)).toMatch(
      /POINT\(\(-450\.,450\.,0\.\)\);\s*#\d+=IFCCARTESIANPOINT\(\(-450\.,0\.,0\.\)\)/,
    );
    const [reopened] = (await openBytes(bytes)).markups;
    expect([reopened.kind, formatMeasurement(reopened, METRIC)]).toEqual(['radius', 'R 0.450 m']);
  });

  it('a plan as DXF, SVG and PDF', async () => {
    const review = (await openDrawing()).run(RADIUS);
    const entities = dxfEntities(await download(review, 'drawings', 'DXF')).filter(
      ({ layer }) => layer === 'MEASUREMENTS',
    );
    expect(entities.map((entity) => entity.text)).toContain('R 0.450 m');
    const arc = entities.find(({ points }) => points.length > 30).points;
    expect(arc.map(([x, y]) => Math.hypot(x - TABLE.x, y - TABLE.y))).toBeNear(arc.map(() => 0.45));
    expect(text(await download(review, 'drawings', 'SVG'))).toContain('R 0.450 m');
    expect(JSON.stringify(await readPdf(await download(review, 'drawings', 'PDF')))).toContain('R 0.450 m');
  });

  it('CSV, as its radius and not as a length', async () => {
    const review = (await openSample()).run(RADIUS);
    expect(text(await download(review, 'export', 'Measurements'))).toMatch(
      /\n"Radius",0\.45,"m","R 0\.450 m",/,
    );
  });

  it('a review file, which has a newer format than release 1 reads', async () => {
    const saved = writeReviewFile((await openSample()).run(RADIUS).review);
    expect(JSON.parse(saved).format).toBeGreaterThan(2);
    expect(readReviewFile(saved, REVIEW_REGISTRY).records).toMatchObject([{ kind: 'radius' }]);
  });
});

it('opens from a review file of format 3, and from an export of markup version 3', async () => {
  const review = await openBytes(readFileSync('tests/fixtures/small.ifc'));
  openReviewFile(
    review.review,
    readReviewFile(readFileSync('tests/fixtures/review-format-3.sitewalk', 'utf8'), REVIEW_REGISTRY),
  );
  const exported = await openBytes(readFileSync('tests/fixtures/exported-format-3.ifc'));
  expect([review, exported].map(({ markups }) => formatMeasurement(markups[0], METRIC))).toEqual([
    'R 2.000 m',
    'R 2.000 m',
  ]);
});
