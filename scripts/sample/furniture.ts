import type { Vec2 } from '../../src/geometry/math/vector';
import { enumeration, type Reference } from '../../src/ifc/step/values';
import type { Kit } from './kit';
import type { Placed } from './sample-file';
import type { Solids } from './solids';

const legs = (solids: Solids, x: number, y: number, height: number, size: number) =>
  [-x, x].flatMap((atX) =>
    [-y, y].map((atY) =>
      solids.box('Anthracite', [atX - size, atY - size, 0], [atX + size, atY + size, height]),
    ),
  );

const table = (width: number, depth: number) => (solids: Solids) => [
  solids.box('Plaster', [-width / 2, -depth / 2, 0.71], [width / 2, depth / 2, 0.74]),
  ...legs(solids, width / 2 - 0.06, depth / 2 - 0.06, 0.71, 0.02),
];

/** Each piece stands on its own centre. Seats face +Y. */
const CATALOGUE = {
  Desk: table(1.6, 0.8),
  'Meeting table': table(1.2, 3),
  'Café table': (solids: Solids) => [
    solids.rod('Walnut', [0, 0, 0.71], [0, 0, 0.74], 0.45),
    solids.rod('Anthracite', [0, 0, 0.02], [0, 0, 0.71], 0.035),
    solids.rod('Anthracite', [0, 0, 0], [0, 0, 0.02], 0.22),
  ],
  Chair: (solids: Solids) => [
    solids.alongX(
      'Sage',
      [
        [0.22, 0.42],
        [0.22, 0.46],
        [-0.18, 0.46],
        [-0.23, 0.86],
        [-0.27, 0.86],
        [-0.22, 0.42],
      ],
      -0.22,
      0.22,
    ),
    ...legs(solids, 0.19, 0.19, 0.42, 0.012),
  ],
  Sofa: (solids: Solids) => [
    solids.alongX(
      'Ochre',
      [
        [0.42, 0.12],
        [0.42, 0.42],
        [-0.18, 0.42],
        [-0.26, 0.8],
        [-0.42, 0.8],
        [-0.42, 0.12],
      ],
      -0.9,
      0.9,
    ),
    ...[-1.05, 0.9].map((x) => solids.box('Ochre', [x, -0.42, 0.12], [x + 0.15, 0.42, 0.6])),
    ...legs(solids, 0.97, 0.34, 0.12, 0.025),
  ],
  Shelves: (solids: Solids) => [
    ...[-0.8, -0.015, 0.77].map((x) => solids.box('Walnut', [x, -0.17, 0], [x + 0.03, 0.17, 1.9])),
    ...[0.05, 0.5, 0.95, 1.4, 1.85].flatMap((z) =>
      [-0.77, 0.015].map((x) => solids.box('Oak', [x, -0.16, z], [x + 0.755, 0.16, z + 0.03])),
    ),
  ],
  Counter: (solids: Solids) => [
    solids.box('Sage', [-1.3, -0.28, 0], [1.3, 0.28, 0.86]),
    solids.box('Walnut', [-1.33, -0.31, 0.86], [1.33, 0.31, 0.9]),
  ],
} satisfies Record<string, (solids: Solids) => Reference[]>;

export function furnish(kit: Kit, room: Placed, name: keyof typeof CATALOGUE, at: Vec2, turn = 0): void {
  const type = kit.typeOf('IfcFurnitureType', name, () => ({
    items: CATALOGUE[name](kit.solids),
    material: name === 'Sofa' ? 'Wool' : 'Birch plywood',
    sets: { Pset_FurnitureTypeCommon: { Style: 'Studio range', IsBuiltIn: name === 'Counter' } },
    rest: [enumeration('FACTORY'), enumeration('NOTDEFINED')],
  }));
  kit.occurrence('IfcFurniture', type, room, { name, at: [...at, 0], turn });
}

/** Two desks facing each other, with their chairs. */
export function deskPair(kit: Kit, room: Placed, [x, y]: Vec2): void {
  for (const side of [-1, 1]) {
    furnish(kit, room, 'Desk', [x, y + side * 0.41]);
    furnish(kit, room, 'Chair', [x, y + side * 1.05], side > 0 ? 180 : 0);
  }
}

export function meetingSet(kit: Kit, room: Placed, [x, y]: Vec2): void {
  furnish(kit, room, 'Meeting table', [x, y]);
  for (const side of [-1, 1]) {
    for (const along of [-0.95, 0, 0.95])
      furnish(kit, room, 'Chair', [x + side * 0.85, y + along], side * 90);
  }
}

export function cafeSet(kit: Kit, room: Placed, [x, y]: Vec2): void {
  furnish(kit, room, 'Café table', [x, y]);
  for (const degrees of [20, 140, 260]) {
    const angle = (degrees * Math.PI) / 180;
    furnish(kit, room, 'Chair', [x + 0.72 * Math.cos(angle), y + 0.72 * Math.sin(angle)], degrees + 90);
  }
}
