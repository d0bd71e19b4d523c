import { type Axes, WORLD_AXES } from '../math/axes';
import { frameOf } from '../math/plane';
import { rotation } from '../math/transform';
import { UP, type Vec2, type Vec3 } from '../math/vector';
import { prepareShape } from '../mesh/prepare-shape';
import { type PlainShape, plainShapeOf } from './figure';
import type { ProjectedSolid, ProjectionJob } from './project';

const ROOMS = 6;
const ROOM = 4.1;

/**
 * The plan of a made-up row of rooms, with some of all that buildings have: joined walls, copies, round things, holes,
 * bare surfaces, and ground that runs off the paper. Projecting it gets the code compiled before a real job comes.
 */
export function rehearsal(): ProjectionJob {
  // prettier-ignore
  const leg = turned(4, [[0, 0], [0.03, 0], [0.03, 0.7], [0, 0.7]]);
  const pipe = turned(12, [
    [0.1, 0],
    [0.2, 0],
    [0.2, 3],
    [0.1, 3],
    [0.1, 0],
  ]);
  const sheet = turned(
    3,
    [
      [0.5, 0],
      [0.5, 2],
    ],
    0.5,
  );
  const ball = turned(
    14,
    Array.from({ length: 9 }, (_, i) => [0.3 * Math.sin(i * 0.39), 0.3 * Math.cos(i * 0.39)]),
  );
  const solids: ProjectedSolid[] = [];
  const add = (kind: string, ...parts: ProjectedSolid['parts']) =>
    solids.push({ kind, isMinor: kind === 'table', parts });
  const top = block(1.4, 0.8, 0.04);
  add('ground', { shape: block(60, 9, 1.5), axes: at([-20, -2, -1.7], 0, 0.5) });
  for (let room = 0; room < ROOMS; room++) {
    const x = room * ROOM;
    add('slab', { shape: block(ROOM, 5, 0.2), axes: at([x, 0, -0.2]), joins: 'slab' });
    for (const y of [0, 4.8]) {
      add('wall', { shape: block(ROOM - 1, 0.2, 3), axes: at([x, y, 0]), joins: 'wall' });
      add('wall', { shape: block(1, 0.2, 0.8), axes: at([x + ROOM - 1, y, 0]), joins: 'wall' });
      add('column', { shape: pipe, axes: at([x + 2, y + 0.1, 0]), joins: 'column' });
    }
    add('wall', { shape: block(5, 0.1, 3), axes: at([x, 0, 0], 90 + (room % 2)), joins: 'wall' });
    add('screen', { shape: sheet, axes: at([x + 1, 4, 0]) });
    add('drum', ...[0, 180].map((turn) => ({ shape: sheet, axes: at([x + 3, 4, 0], turn) })));
    add('pile', { shape: pipe, axes: at([x, 6, -2.5]) });
    add('wall', { shape: block(0.3, 0.4, 0.6), axes: at([x + 1, -0.1, 1], 7 * room), joins: 'wall' });
    add('ball', { shape: ball, axes: at([x + 3, 3, 0.3 + room / 5], 20 * room, 9 * room) });
    for (const y of [1, 2.1, 3])
      add(
        'table',
        { shape: top, axes: at([x + 1, y, 0.7]) },
        { shape: ball, axes: at([x + 1.1, y, 0.5]) },
        ...[0, 1.4].map((along) => ({ shape: leg, axes: at([x + 1 + along, y + 0.4, 0]) })),
      );
  }
  return { frame: frameOf({ origin: [12.3, 2.4, 1.2], normal: UP }), size: [24.5, 9.5], depth: 2.1, solids };
}

function at(origin: Vec3, turn = 0, tilt = 0): Axes {
  const turning = tilt ? rotation(origin, WORLD_AXES.x, tilt) : rotation(origin, UP, turn);
  return { ...turning, origin };
}

function block(x: number, y: number, z: number): PlainShape {
  // prettier-ignore
  return lofted([[0, 0], [1, 0], [1, z], [0, z]], 4, (i, [reach, height]) =>
    [i === 1 || i === 2 ? reach * x : 0, i === 2 || i === 3 ? reach * y : 0, height]);
}

/** A profile of radii and heights, taken round the upright. */
function turned(sides: number, profile: readonly Vec2[], share = 1): PlainShape {
  return lofted(profile, sides, (i, [radius, height]) => {
    const angle = (2 * Math.PI * share * i) / sides;
    return [radius * Math.cos(angle), radius * Math.sin(angle), height];
  });
}

function lofted(
  profile: readonly Vec2[],
  sides: number,
  place: (side: number, point: Vec2) => Vec3,
): PlainShape {
  const row = sides + 1;
  const positions = profile.flatMap((point) => Array.from({ length: row }, (_, i) => place(i, point)).flat());
  const indices: number[] = [];
  for (let i = 0; i < (profile.length - 1) * row; i++)
    if (i % row < sides) indices.push(i, i + 1, i + row, i + 1, i + row + 1, i + row);
  return plainShapeOf(prepareShape(Float32Array.from(positions), Uint32Array.from(indices)));
}
