import fc from 'fast-check';
import { add } from '../../src/geometry/math/vector';

/** One of each shape, near a point. */
export function shapesAt(at) {
  const near = (...offset) => add(at, offset);
  const flat = (...corners) => corners.map(([x, y]) => [at[0] + x, at[1] + y]);
  const path = [near(0, 0, 1), near(2, 0, 1), near(2, 2, 1), near(3, 3, 2), near(3, 3, 4)];
  return [
    { kind: 'block', corner: at, size: [1, 2, 0.5] },
    { kind: 'wall', from: at, to: near(3, 1, 0), thickness: 0.2, height: 2.5 },
    {
      kind: 'outline',
      points: flat([0, 0], [4, 0], [4, 3], [2, 2], [0, 3]),
      holes: [flat([1, 0.5], [2, 0.5], [1, 1.5])],
      level: at[2],
      height: 0.3,
    },
    { kind: 'cylinder', base: at, radius: 0.4, height: 2 },
    { kind: 'sphere', centre: near(0, 0, 1), radius: 0.6 },
    { kind: 'pipe', path, radius: 0.08 },
    { kind: 'duct', path, width: 0.4, height: 0.25 },
  ];
}

const tenths = (min, max) => fc.integer({ min: 10 * min, max: 10 * max }).map((value) => value / 10);
const point = fc.tuple(tenths(-3, 3), tenths(-3, 3), tenths(-1, 1));
const direction = fc.constantFrom([0, 0, 1], [0, 0, 1], [1, 0, 0], [0, 1, 0], [1, 2, 0], [1, 1, 1]);
const about = fc.oneof(point, fc.constant('origins'));
const factor = tenths(0.5, 2);
const picks = fc.array(fc.nat(), { minLength: 1, maxLength: 3 });
const of = (type, fields) => fc.record({ type: fc.constant(type), picks, ...fields });

/** Any edit. `picks` choose among the elements that there are when it runs, so copies get edited too. */
export const anyEdit = fc.oneof(
  of('move', { by: point }),
  of('rotate', { about, axis: direction, degrees: fc.integer({ min: -180, max: 180 }) }),
  of('scale', { about, factors: fc.oneof(factor, fc.tuple(factor, factor, factor)) }),
  of('mirror', { about, normal: direction }),
  { weight: 2, arbitrary: of('duplicate', { by: point }) },
  of('delete', {}),
  of('rename', { name: fc.constantFrom('Tür', "It's \\ 高さ") }),
  of('set-property', {
    set: fc.constantFrom('Pset_WallCommon', 'Review'),
    name: fc.constantFrom('FireRating', 'IsExternal'),
    value: fc.constantFrom('EI 90', true, 1.5),
  }),
  fc.record({ type: fc.constant('propose'), shape: point.chain((at) => fc.constantFrom(...shapesAt(at))) }),
);

/** Runs one of those on some of the named elements, or on what has been added. */
export function runOn(review, names, { picks: chosen, ...command }) {
  const { revision } = review.review;
  const originals = names.map((name) => review.model.elements.find((element) => element.name === name));
  const pool = [...originals, ...revision.addedElements].filter(
    (each) => each.role === 'physical' && revision.exists(each),
  );
  if (!chosen) review.run(command);
  else if (pool.length > 0)
    review.run({ ...command, ids: chosen.map((pick) => pool[pick % pool.length].id) });
}
