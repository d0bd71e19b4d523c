import fc from 'fast-check';
import { expect, it } from 'vitest';
import { BvhTraversal } from '../../../src/geometry/hidden-lines/bvh-traversal';
import { IntervalSet } from '../../../src/geometry/hidden-lines/interval-set';
import { LazyBvh } from '../../../src/geometry/hidden-lines/lazy-bvh';
import {
  packJob,
  packProjection,
  unpackJob,
  unpackProjection,
} from '../../../src/geometry/hidden-lines/packing';
import { projectHiddenLines } from '../../../src/geometry/hidden-lines/project';
import { shapeArraysOf } from '../../../src/geometry/hidden-lines/shape-arrays';
import { axesFromLocal, pointFromLocal, WORLD_AXES } from '../../../src/geometry/math/axes';
import { planeFrameOf, signedDistance, toPlane } from '../../../src/geometry/math/plane';
import { regionArea } from '../../../src/geometry/math/polygon';
import { clipPath, expandRect } from '../../../src/geometry/math/rect';
import { rotation } from '../../../src/geometry/math/transform';
import { cross, dot, lerp, normalize, pointAt, subtract, UP } from '../../../src/geometry/math/vector';
import { prepareShape } from '../../../src/geometry/mesh/prepare-shape';

/** Makes an upright prism over a convex outline. */
function prism(outline, height) {
  const count = outline.length;
  const positions = [0, height].flatMap((z) => outline.flatMap((point) => [...point, z]));
  const sides = outline.flatMap((_, i) => [
    i,
    (i + 1) % count,
    count + i,
    (i + 1) % count,
    count + ((i + 1) % count),
    count + i,
  ]);
  const ends = outline.slice(2).flatMap((_, i) => [0, i + 1, i + 2, count, count + i + 1, count + i + 2]);
  const shape = prepareShape(Float32Array.from(positions), Uint32Array.from([...sides, ...ends]));
  return shapeArraysOf(shape);
}
const block = (x, y, z) =>
  prism(
    [
      [0, 0],
      [x, 0],
      [x, y],
      [0, y],
    ],
    z,
  );
const solid = (shape, origin, more) => ({
  kind: 'IfcWall',
  isMinor: false,
  parts: [{ shape, axes: { ...WORLD_AXES, origin }, ...more }],
});
const view = (origin, normal, solids) =>
  projectHiddenLines({ frame: planeFrameOf({ origin, normal }), size: [60, 60], depth: 60, solids });
const segmentsOf = (paths) =>
  paths.flatMap((points) => points.slice(1).map((point, i) => [points[i], point]));
const lengthOf = (paths) =>
  segmentsOf(paths).reduce((sum, [a, b]) => sum + Math.hypot(b[0] - a[0], b[1] - a[1]), 0);
const number = (min, max) => fc.integer({ min: min * 100, max: max * 100 }).map((value) => value / 100);

it('agrees with brute-force ray casts on which edges are seen', () => {
  const triple = (min, max) => fc.tuple(...Array(3).fill(number(min, max)));
  const direction = triple(-1, 1)
    .filter((vector) => vector.every((part) => Math.abs(part) > 0.1))
    .map(normalize);
  const placed = fc.record({
    size: triple(0.5, 4),
    at: triple(-3, 3),
    axis: direction,
    degrees: number(5, 85),
  });
  const counts = { seen: 0, hidden: 0 };
  fc.assert(
    fc.property(
      fc.array(placed, { minLength: 3, maxLength: 8 }),
      direction,
      fc.noBias(fc.double({ min: 0.1, max: 0.9, noNaN: true })),
      (blocks, normal, fraction) => {
        const frame = planeFrameOf({ origin: normal.map((part) => 20 * part), normal });
        const parts = blocks.map(({ size, at, axis, degrees }, i) => ({
          shape: block(...size),
          axes: { ...rotation([0, 0, 0], axis, degrees + i), origin: at },
        }));
        const { visible, hidden } = view(
          frame.origin,
          normal,
          parts.map((part) => ({ kind: 'IfcWall', isMinor: false, parts: [part] })),
        );
        const cornersOf = ({ shape, axes }, indices) =>
          Array.from(indices, (vertex) => pointFromLocal(axes, pointAt(shape.positions, vertex)));
        const faces = parts.flatMap((part) => cornersOf(part, part.shape.triangles));
        // This is the Möller-Trumbore test, with a ray towards the viewer.
        const isBehind = (point) =>
          faces.some((a, i) => {
            if (i % 3 > 0) return false;
            const first = subtract(faces[i + 1], a);
            const second = subtract(faces[i + 2], a);
            const from = subtract(point, a);
            const scale = dot(first, cross(normal, second));
            const u = dot(from, cross(normal, second)) / scale;
            const v = dot(normal, cross(from, first)) / scale;
            const along = dot(second, cross(from, first)) / scale;
            return u >= 0 && v >= 0 && u + v <= 1 && along > 1e-4;
          });
        const runsThrough = (paths, ends) =>
          ends.every(([x, y]) =>
            segmentsOf(paths).some(([a, b]) => {
              const byX = b[0] - a[0];
              const byY = b[1] - a[1];
              const t = Math.max(
                0,
                Math.min(1, ((x - a[0]) * byX + (y - a[1]) * byY) / (byX ** 2 + byY ** 2)),
              );
              return Math.hypot(a[0] + t * byX - x, a[1] + t * byY - y) < 5e-4;
            }),
          );
        for (const ends of parts.map((part) => cornersOf(part, part.shape.edges))) {
          for (let i = 0; i < ends.length; i += 2) {
            const samples = [-0.03, -0.01, 0, 0.01, 0.03].map((step) =>
              lerp(ends[i], ends[i + 1], fraction + step),
            );
            const verdicts = new Set(samples.map(isBehind));
            const projected = samples.slice(1, 4).map((point) => toPlane(frame, point));
            // Where an edge passes behind something, or is seen end-on, a sample says nothing.
            if (verdicts.size > 1 || lengthOf([projected]) < 0.005 || signedDistance(frame, samples[0]) > 0)
              continue;
            counts[verdicts.has(true) ? 'hidden' : 'seen']++;
            expect([runsThrough(visible, projected), runsThrough(hidden, projected)]).toEqual([
              verdicts.has(false),
              verdicts.has(true),
            ]);
          }
        }
      },
    ),
    { numRuns: 60 },
  );
  expect(Math.min(counts.seen, counts.hidden)).toBeGreaterThan(1000);
});

it('draws each straight edge once and whole, with no diagonals, and the hidden ones apart', () => {
  const { visible, hidden, cuts } = view([0, 0, 10], UP, [
    solid(block(2, 1, 1), [0, 0, 0]),
    solid(block(2, 1, 1), [2, 0, 0]),
    solid(block(1, 3, 0.5), [0.5, -1, -1]),
  ]);
  expect([segmentsOf(visible).length, lengthOf(visible)]).toBeNear([11, 11 + 6], 0.002);
  expect([segmentsOf(hidden).length, lengthOf(hidden), cuts.length]).toBeNear([2, 2, 0], 0.002);
});

it('gives a round column its silhouettes, and none of its facets', () => {
  const circle = Array.from({ length: 24 }, (_, i) => [
    Math.cos((i * Math.PI) / 12),
    Math.sin((i * Math.PI) / 12),
  ]);
  const { visible } = view([0, -10, 0], [0, -1, 0], [solid(prism(circle, 3), [0, 0, 0])]);
  expect([segmentsOf(visible).length, lengthOf(visible)]).toBeNear([4, 10], 0.002);
});

it('joins touching walls of one material, in the cut and beyond it, and no others', () => {
  const walls = (second) => [
    solid(block(4, 0.2, 3), [0, 0, 0], { joins: 'brick' }),
    solid(block(0.2, 3, 3), [4.0003, 0, 0], { joins: second }),
  ];
  const outlines = (second) =>
    view([0, 0, 1], UP, walls(second)).cuts[0].regions.map((region) => [
      region.outer.length,
      regionArea(region),
    ]);
  expect(outlines('brick')).toBeNear([6, 1.4], 0.001);
  expect(outlines('concrete')).toBeNear([4, 0.8, 4, 0.6], 0.001);
  const elevation = (second) => segmentsOf(view([0, -10, 0], [0, -1, 0], walls(second)).visible).length;
  expect([elevation('brick'), elevation('concrete')]).toEqual([4, 5]);
});

it('lets a cut hide what lies under it, and draws nothing of what is before the plane', () => {
  const { visible, hidden } = view([0, 0, 1], UP, [
    solid(block(3, 3, 3), [0, 0, 0]),
    solid(block(1, 1, 1), [1, 1, -2]),
    solid(block(1, 1, 1), [5, 5, 2]),
  ]);
  expect([lengthOf(visible), lengthOf(hidden)]).toBeNear([0, 4], 0.002);
});

it('outlines a face that lies flush in another, whichever comes first', () => {
  const solids = [solid(block(4, 4, 1), [0, 0, 0]), solid(block(1, 1, 0.5), [1, 1, 0.5])];
  for (const order of [solids, solids.toReversed()])
    expect(lengthOf(view([0, 0, 10], UP, order).visible)).toBeNear(16 + 4, 0.002);
});

it('dashes the edges that lie under the seam of two joined slabs', () => {
  const slabs = [0, 2].map((x) => solid(block(2, 1, 1), [x, 0, 0], { joins: 'concrete' }));
  const { visible, hidden } = view([0, 0, 10], UP, slabs);
  expect([lengthOf(visible), lengthOf(hidden)]).toBeNear([10, 1], 0.002);
});

it('draws copies of a solid as it would solids of their own: turned, mirrored, cut, or half out of the view', () => {
  const table = [
    [block(2, 1, 0.1), [0, 0, 0.7]],
    [block(0.2, 0.2, 0.7), [0.1, 0.3, 0]],
    [block(0.5, 1.6, 0.3), [1, -0.3, 0.2]],
    [block(0.3, 0.3, 1.5), [1.8, 0.2, 0]],
  ];
  const placing = fc.record({
    x: number(-5, 5),
    y: number(-5, 5),
    z: fc.constantFrom(0, 0, 0.33, -0.51),
    degrees: fc.oneof(fc.constantFrom(0, 90), number(0, 360)),
    isMirrored: fc.boolean(),
    isMinor: fc.boolean(),
  });
  const normals = fc.constantFrom(UP, UP, normalize([1, -2, 3]));
  let drawn = 0;
  fc.assert(
    fc.property(fc.array(placing, { minLength: 6, maxLength: 12 }), normals, (placings, normal) => {
      const measured = (shapeFor) => {
        const solids = placings.map(({ x, y, z, degrees, isMirrored, isMinor }) => {
          const turn = rotation([0, 0, 0], UP, degrees);
          const axes = { ...turn, y: turn.y.map((part) => (isMirrored ? -part : part)), origin: [x, y, z] };
          const parts = table.map(([shape, origin]) => ({
            shape: shapeFor(shape),
            axes: axesFromLocal(axes, { ...WORLD_AXES, origin }),
          }));
          return { kind: 'IfcFurniture', isMinor, parts };
        });
        const frame = planeFrameOf({ origin: [0, 0, 1.2], normal });
        const { cuts, visible, minor, hidden } = projectHiddenLines({
          frame,
          size: [11, 11],
          depth: 1.6,
          solids,
        });
        const area = cuts.flatMap(({ regions }) => regions).reduce((sum, each) => sum + regionArea(each), 0);
        return [area, ...[visible, minor, hidden].map(lengthOf)];
      };
      const apart = measured((shape) => ({ ...shape }));
      expect(measured((shape) => shape)).toBeNear(apart, 0.01);
      drawn += Math.min(...apart.slice(1));
    }),
    { numRuns: 150 },
  );
  expect(drawn).toBeGreaterThan(500);
});

it('carries a job to a worker, and its lines back, unchanged', () => {
  const wall = block(4, 0.2, 3);
  const openSurface = shapeArraysOf(
    prepareShape(Float32Array.of(0, 0, 0, 2, 0, 0, 0, 0, 3), Uint32Array.of(0, 1, 2)),
  );
  const solids = [
    ...[0, 3.8].map((y) => solid(wall, [0, y, 0], { joins: 'brick' })),
    ...[0, 3.8].map((x) => solid(block(0.2, 4, 3), [x, 0, 0], { joins: 'brick' })),
    { ...solid(block(6, 6, 0.2), [-1, -1, -0.2]), kind: 'IfcSlab' },
    { ...solid(block(1, 1, 0.7), [1, 1, 0]), kind: 'IfcFurniture', isMinor: true },
    { ...solid(block(1, 1, 0.5), [2.5, 2.5, -0.8]), kind: 'IfcFooting' },
    { ...solid(openSurface, [6, 0, 0]), kind: 'IfcSite' },
  ];
  const job = {
    frame: planeFrameOf({ origin: [2, 2, 1.2], normal: UP }),
    size: [24.5, 9.5],
    depth: 2.1,
    solids,
  };
  const arrived = unpackJob(structuredClone(packJob(job)));
  expect(arrived).toEqual(job);
  const shapesIn = ({ solids }) => new Set(solids.flatMap(({ parts }) => parts.map(({ shape }) => shape)));
  expect(shapesIn(arrived).size).toBe(shapesIn(job).size);

  const lines = projectHiddenLines(arrived);
  expect(unpackProjection(structuredClone(packProjection(lines)))).toEqual(lines);
  const holes = lines.cuts.flatMap(({ regions }) => regions.flatMap((region) => region.holes));
  const openCuts = lines.cuts.flatMap(({ paths }) => paths);
  for (const some of [holes, openCuts, lines.visible, lines.minor, lines.hidden])
    expect(some).not.toEqual([]);
});

it('adds and removes intervals of a line as marking each step of it would', () => {
  const changes = fc.array(fc.tuple(fc.boolean(), fc.nat(40), fc.integer({ min: 1, max: 8 })), {
    maxLength: 40,
  });
  fc.assert(
    fc.property(changes, (list) => {
      const intervals = new IntervalSet();
      const marks = Array(50).fill(false);
      for (const [isAdded, from, length] of list) {
        intervals[isAdded ? 'add' : 'remove'](from, from + length);
        marks.fill(isAdded, from, from + length);
      }
      const ends = marks.flatMap((mark, i) => (mark === (marks[i - 1] ?? false) ? [] : i));
      expect([...intervals.ends.subarray(0, intervals.endCount)]).toEqual(ends);
    }),
  );
});

it('finds each box that a line passes through, once, and none that is too deep', () => {
  const box = fc.tuple(number(0, 9), number(0, 9), number(0, 3), number(0, 3), number(0, 2));
  let count = 0;
  fc.assert(
    fc.property(fc.array(box, { minLength: 50, maxLength: 200 }), number(0, 6), (boxes, angle) => {
      const bvh = new LazyBvh(boxes.length);
      boxes.forEach(([x, y, width, height, depth], i) =>
        bvh.boxes.set([x, y, x + width, y + height, depth], bvh.addBox(i)),
      );
      const directionX = Math.cos(angle);
      const directionY = Math.sin(angle);
      const traversal = Object.assign(new BvhTraversal(bvh, 1e-6), {
        x: 5,
        y: 5,
        directionX,
        directionY,
        maxDepth: 1,
      });
      traversal.limitTo(-3, 4);
      traversal.start(bvh.finishTree());
      const found = [];
      for (let next = traversal.next(); next >= 0; next = traversal.next()) found.push(bvh.labels[next]);

      const line = [-3, 4].map((along) => [5 + along * directionX, 5 + along * directionY]);
      const metWithin = (margin) =>
        boxes.flatMap(([x, y, width, height, depth], i) => {
          const rect = expandRect({ min: [x, y], max: [x + width, y + height] }, margin);
          return depth <= 1 && clipPath(line, rect).length > 0 ? i : [];
        });
      expect(new Set(found).size).toBe(found.length);
      expect(found).toEqual(expect.arrayContaining(metWithin(0)));
      expect(metWithin(1e-4)).toEqual(expect.arrayContaining(found));
      count += found.length;
    }),
  );
  expect(count).toBeGreaterThan(200);
});
