import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { WORLD_AXES } from '../../../src/geometry/math/axes';
import { planeFrameOf } from '../../../src/geometry/math/plane';
import { regionArea } from '../../../src/geometry/math/polygon';
import { distance, length, normalize, pointAt, UP } from '../../../src/geometry/math/vector';
import { cutParts } from '../../../src/geometry/mesh/plane-cut';
import { prepareShape } from '../../../src/geometry/mesh/prepare-shape';
import { raycastShape } from '../../../src/geometry/mesh/raycast';
import { raycastTriangle } from '../../../src/geometry/mesh/triangle';

const shapeOf = (triangles) => {
  const positions = Float32Array.from(triangles.flat(2));
  return prepareShape(
    positions,
    new Uint32Array(positions.length / 3).map((_, i) => i),
  );
};
const quad = (a, b, c, d) => [
  [a, b, c],
  [a, c, d],
];
const sides = (plan, top) =>
  plan.flatMap((a, i) => quad([...a, 0], [...plan.at(i - 1), 0], [...plan.at(i - 1), top], [...a, top]));
const rectangle = (x, y, toX, toY) => [
  [x, y],
  [toX, y],
  [toX, toY],
  [x, toY],
];
const block = (plan, top = 1) => [
  ...sides(plan, top),
  ...[0, top].flatMap((z) => quad(...plan.map((at) => [...at, z]))),
];
function edgeLengths(shape) {
  const edges = shape.edges();
  const end = (at) => pointAt(shape.positions, shape.edges()[at]);
  return Array.from({ length: edges.length / 2 }, (_, i) => distance(end(2 * i), end(2 * i + 1))).sort();
}
const cutAt = (z, ...parts) =>
  cutParts(
    parts.map((part) => ({ shape: shapeOf(part), axes: WORLD_AXES })),
    planeFrameOf({ origin: [0, 0, z], normal: UP }),
  );
const areas = ({ regions }) => regions.map(({ region }) => regionArea(region)).sort();

describe('feature edges', () => {
  it('are the twelve of a box, with no diagonal, however its triangles are wound', () => {
    const mixed = block(rectangle(0, 0, 2, 3)).map((triangle, i) =>
      i % 3 ? triangle : triangle.toReversed(),
    );
    expect(edgeLengths(shapeOf(mixed))).toEqual([1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3]);
  });

  it('run whole past a T-junction, and leave none across the face', () => {
    const flat = (plan) => quad(...plan.map((at) => [...at, 0]));
    const face = [rectangle(0, 0, 1, 2), rectangle(1, 0, 3, 1), rectangle(1, 1, 3, 2)].flatMap(flat);
    expect(edgeLengths(shapeOf(face))).toEqual([2, 2, 3, 3]);
  });

  it('leave the side of a pipe smooth', () => {
    const ring = Array.from({ length: 16 }, (_, i) => [
      Math.cos((i * Math.PI) / 8) / 5,
      Math.sin((i * Math.PI) / 8) / 5,
    ]);
    const pipe = shapeOf(sides(ring, 3));
    expect(Math.max(...edgeLengths(pipe))).toBeLessThan(0.1);
    expect(pipe.positions).toHaveLength(32 * 3);
  });
});

describe('a plane cut', () => {
  it('gives a box four corners', () => {
    const { regions, paths } = cutAt(0.5, block(rectangle(0, 0, 2, 3)));
    expect(regions.map(({ region }) => region.outer.length)).toEqual([4]);
    expect(paths).toEqual([]);
  });

  it('leaves the hole of a tube open', () => {
    expect(
      areas(cutAt(0.5, [...sides(rectangle(0, 0, 4, 4), 1), ...sides(rectangle(1, 1, 3, 3), 1)])),
    ).toBeNear([12]);
  });

  it('fills a solid whose top lies in the plane, and passes over one that stands on it', () => {
    expect(areas(cutAt(1, block(rectangle(0, 0, 2, 3))))).toBeNear([6]);
    expect(areas(cutAt(0, block(rectangle(0, 0, 2, 3))))).toEqual([]);
  });

  it('fills solids that touch, overlap or are double-sided', () => {
    const box = block(rectangle(0, 0, 2, 2));
    expect(areas(cutAt(0.5, [...box, ...block(rectangle(2, 0, 3, 2))])).reduce((a, b) => a + b)).toBeNear(6);
    expect(areas(cutAt(0.5, [...box, ...block(rectangle(1, 1, 4, 4))]))).toBeNear([4, 9]);
    expect(areas(cutAt(0.5, [...box, ...box.map((triangle) => triangle.toReversed())]))).toBeNear([4]);
  });

  it('closes a solid that comes in two open parts, and leaves an open surface as a line', () => {
    const walls = sides(rectangle(0, 0, 2, 3), 1);
    expect(areas(cutAt(0.5, walls.slice(0, 4), walls.slice(4)))).toBeNear([6]);
    expect(cutAt(0.5, walls.slice(0, 2)).paths.map((path) => path.length)).toEqual([2]);
  });
});

it('finds through the BVH the same nearest triangle as by trying them all', () => {
  const point = fc.tuple(...Array(3).fill(fc.integer({ min: -40, max: 40 }).map((n) => n / 8)));
  const triangles = fc.array(fc.tuple(point, point, point), { minLength: 20, maxLength: 120 });
  fc.assert(
    fc.property(
      triangles,
      point,
      point.filter((direction) => length(direction) > 0),
      (soup, origin, direction) => {
        const ray = { origin, direction: normalize(direction) };
        const distances = soup
          .map((triangle) => raycastTriangle(ray, ...triangle)?.along)
          .filter((along) => along >= 0.01);
        expect(raycastShape({ shape: shapeOf(soup), axes: WORLD_AXES }, ray, 0.01, 99)?.along ?? 99).toBeNear(
          Math.min(99, ...distances),
          1e-9,
        );
      },
    ),
    { numRuns: 200 },
  );
});
