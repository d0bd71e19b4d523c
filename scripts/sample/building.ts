import type { Vec2, Vec3 } from '../../src/geometry/math/vector';
import { enumeration } from '../../src/ifc/step/values';
import { cafeSet, deskPair, furnish, meetingSet } from './furniture';
import { Kit, type Level } from './kit';
import { MM, type Placed } from './sample-file';
import { addStair, addWellGuard, STAIR } from './stair';
import { addWall, door, glazedDoor, INNER_WALL, OUTER_WALL, window, type Filling } from './walls';

const LENGTH = 16;
const DEPTH = 10;
const STOREY = 3.2;
const SLAB = 0.25;
const CLEAR = STOREY - SLAB;
/** The loft's long walls end at the eaves, and the roof rises from there. */
const EAVES = 1.6;
const RIDGE = 4.6;
const roofHeight = (y: number) => RIDGE - (Math.abs(y - DEPTH / 2) / (DEPTH / 2)) * (RIDGE - EAVES);
const PARTITION_X = 11;
const INSIDE = OUTER_WALL;
const EAST = LENGTH - OUTER_WALL;
const NORTH = DEPTH - OUTER_WALL;

/** A small studio building: café and meeting room, an office floor, and a loft under a pitched roof. */
export function buildSample(): string {
  const kit = new Kit();
  const { file, solids } = kit;
  const whole = enumeration('ELEMENT');
  const site = file.product('IfcSite', {
    name: 'Orchard plot',
    on: undefined,
    rest: [null, whole, null, null, null, null, null],
  });
  const building = file.product('IfcBuilding', {
    name: 'Orchard Studio',
    on: site,
    rest: [null, whole, null, null, null],
  });
  file.relate('IfcRelAggregates', file.project, site.product);
  file.relate('IfcRelAggregates', site.product, building.product);
  const level = (name: string, elevation: number): Level => {
    const storey = file.product('IfcBuildingStorey', {
      name,
      on: building,
      at: [0, 0, elevation],
      rest: [null, whole, elevation * MM],
    });
    file.relate('IfcRelAggregates', building.product, storey.product);
    return { ...storey, name };
  };
  groundFloor(kit, level('Ground floor', 0));
  firstFloor(kit, level('First floor', STOREY));
  loft(kit, level('Loft', 2 * STOREY));

  const terrace = solids.prism(
    'Paving',
    [
      [-1.5, -5],
      [17.5, -5],
      [17.5, 0],
      [-1.5, 0],
    ],
    -SLAB,
    -0.02,
  );
  kit.element('IfcSlab', site, 'Concrete paving', { name: 'Terrace', shape: file.representation([terrace]) });
  return file.toText();
}

function groundFloor(kit: Kit, level: Level): void {
  const { file, solids } = kit;
  floor(kit, level, false);
  const shopfront = (at: number) => window(at, 2.6, 2.1, 0.4);
  outerWalls(kit, level, {
    south: [shopfront(1), glazedDoor(4.6), shopfront(7.6), window(12.1, 2.6)],
    east: [window(1.9), window(6.9)],
    north: [window(1.5), window(12.9)],
    west: [window(1.6), window(5.9)],
  });
  const [meeting, kitchen] = eastRooms(kit, level, ['0.02', 'Meeting room'], ['0.03', 'Kitchen']);
  const cafe = kit.room(level, '0.01', 'Café and reception', [INSIDE, INSIDE], [PARTITION_X, NORTH], CLEAR);
  for (const at of [
    [2, 2.1],
    [9, 2.1],
    [2, 5.2],
  ] as const)
    cafeSet(kit, cafe, at);
  furnish(kit, cafe, 'Counter', [8.6, 6.3]);
  furnish(kit, cafe, 'Sofa', [1.9, 9.1], 180);
  meetingSet(kit, meeting, [13.6, 3]);
  furnish(kit, kitchen, 'Counter', [13.6, 6.5]);
  cafeSet(kit, kitchen, [14.2, 8.4]);
  addStair(kit, level, STOREY);
  columns(kit, level);
  ducts(kit, level);

  const canopy = solids.box('Anthracite', [4, -2.2, 2.75], [7.2, 0, 2.87]);
  kit.element('IfcSlab', level, 'Steel', { name: 'Entrance canopy', shape: file.representation([canopy]) });
  for (const x of [4.2, 7]) {
    const post = file.representation([solids.rod('Anthracite', [0, 0, -0.02], [0, 0, 2.75], 0.05)]);
    kit.element('IfcColumn', level, 'Steel', { name: 'Canopy post', at: [x, -2, 0], shape: post });
  }
}

function firstFloor(kit: Kit, level: Level): void {
  floor(kit, level, true);
  outerWalls(kit, level, {
    south: [window(1, 2.6), window(4.6, 2), window(7.6, 2.6), window(12.1, 2.6)],
    east: [window(1.9), window(6.9)],
    north: [window(1.5), window(12.9)],
    west: [window(1.6), window(5.9)],
  });
  const [office, library] = eastRooms(kit, level, ['1.02', 'Office'], ['1.03', 'Library']);
  const studio = kit.room(level, '1.01', 'Studio', [INSIDE, INSIDE], [PARTITION_X, NORTH], CLEAR);
  for (const x of [1.5, 3.15, 6.6, 8.25]) deskPair(kit, studio, [x, 2.4]);
  deskPair(kit, studio, [1.5, 6.6]);
  deskPair(kit, office, [14, 2.8]);
  for (const x of [12.9, 14.6]) furnish(kit, library, 'Shelves', [x, 6.35]);
  furnish(kit, library, 'Sofa', [13.8, 9.1], 180);
  addStair(kit, level, STOREY);
  columns(kit, level);
  ducts(kit, level);
}

function loft(kit: Kit, level: Level): void {
  const { file, solids } = kit;
  floor(kit, level, true);
  const gable = [INSIDE, DEPTH / 2, NORTH].map((y): Vec2 => [y - INSIDE, roofHeight(y)]);
  const gableWindows = [window(3.1, 3.2, 2.3, 0.6)];
  outerWalls(kit, level, { south: [], east: gableWindows, north: [], west: gableWindows }, gable);
  const room = kit.room(level, '2.01', 'Workshop', [INSIDE, INSIDE], [EAST, NORTH], EAVES);
  meetingSet(kit, room, [12.6, 4.6]);
  furnish(kit, room, 'Sofa', [2.6, 3.2]);
  furnish(kit, room, 'Sofa', [2.6, 6.2], 180);

  const roof = kit.element('IfcRoof', level, 'Clay tile', {
    name: 'Pitched roof',
    rest: [null, enumeration('GABLE_ROOF')],
  });
  file.describe(roof, 'Pset_RoofCommon', { IsExternal: true, FireRating: 'REI 30' });
  const band = (eaves: number, low: number, high: number): Vec2[] => [
    [eaves, roofHeight(eaves) + low],
    [DEPTH / 2, RIDGE + low],
    [DEPTH / 2, RIDGE + high],
    [eaves, roofHeight(eaves) + high],
  ];
  for (const [side, eaves] of [
    ['South', -0.6],
    ['North', DEPTH + 0.6],
  ] as const) {
    const layers = [
      solids.alongX('Plaster', band(eaves, 0, 0.18), -0.45, LENGTH + 0.45),
      solids.alongX('Tile', band(eaves, 0.18, 0.28), -0.5, LENGTH + 0.5),
    ];
    kit.part('IfcSlab', roof, `${side} roof slope`, layers, [null, enumeration('ROOF')]);
    for (const x of [2, 5, 8, 11, 14]) {
      const rafter = solids.alongX('Oak', band(eaves < 0 ? INSIDE : NORTH, -0.26, 0), x - 0.06, x + 0.06);
      kit.part('IfcBeam', roof, `${side} rafter`, [rafter]);
    }
  }
}

function floor(kit: Kit, level: Level, hasWell: boolean): void {
  const { file, solids } = kit;
  const layers = [
    solids.box(hasWell ? 'Render' : 'Concrete', [0, 0, -SLAB], [LENGTH, DEPTH, -0.03]),
    solids.box('Oak', [0, 0, -0.03], [LENGTH, DEPTH, 0]),
  ];
  const slab = kit.element('IfcSlab', level, 'Reinforced concrete', {
    name: `Slab, ${level.name.toLowerCase()}`,
    shape: file.representation(layers),
    rest: [null, enumeration(hasWell ? 'FLOOR' : 'BASESLAB')],
  });
  file.describe(slab, 'Pset_SlabCommon', { LoadBearing: true, FireRating: 'REI 90' });
  file.quantify(slab, 'Qto_SlabBaseQuantities', { Width: SLAB, GrossArea: LENGTH * DEPTH });
  if (!hasWell) return;
  kit.opening(slab, [STAIR.x, STAIR.y, -0.4], [STAIR.run, STAIR.width, 0.5]);
  addWellGuard(kit, level);
}

type Side = 'south' | 'east' | 'north' | 'west';

function outerWalls(kit: Kit, level: Level, fillings: Record<Side, Filling[]>, gable?: Vec2[]): void {
  const long = { length: LENGTH, height: gable ? EAVES : CLEAR };
  const short = { length: NORTH - INSIDE, height: gable ? RIDGE : CLEAR, top: gable };
  const walls = [
    { name: 'South wall', from: [0, 0], turn: 0, ...long, fillings: fillings.south },
    { name: 'East wall', from: [LENGTH, INSIDE], turn: 90, ...short, fillings: fillings.east },
    { name: 'North wall', from: [LENGTH, DEPTH], turn: 180, ...long, fillings: fillings.north },
    { name: 'West wall', from: [0, NORTH], turn: 270, ...short, fillings: fillings.west },
  ] as const;
  for (const wall of walls) {
    addWall(kit, level, {
      ...wall,
      isExternal: true,
      ...(gable && !('top' in wall) && { rake: roofHeight(INSIDE) - EAVES }),
    });
  }
}

/** Two rooms behind a partition at the east end. */
function eastRooms(
  kit: Kit,
  level: Level,
  south: [string, string],
  north: [string, string],
): [Placed, Placed] {
  const inner = PARTITION_X + INNER_WALL;
  const divide = 6;
  const common = { height: CLEAR, isExternal: false };
  addWall(kit, level, {
    name: 'Long partition',
    from: [inner, INSIDE],
    turn: 90,
    length: NORTH - INSIDE,
    fillings: [door(4.2), door(7.1)],
    ...common,
  });
  addWall(kit, level, {
    name: 'Short partition',
    from: [inner, divide],
    turn: 0,
    length: EAST - inner,
    ...common,
  });
  return [
    kit.room(level, ...south, [inner, INSIDE], [EAST, divide], CLEAR),
    kit.room(level, ...north, [inner, divide + INNER_WALL], [EAST, NORTH], CLEAR),
  ];
}

function columns(kit: Kit, level: Level): void {
  const type = kit.typeOf('IfcColumnType', 'Round column 300', () => ({
    items: [kit.solids.rod('Concrete', [0, 0, 0], [0, 0, CLEAR], 0.15)],
    material: 'Reinforced concrete',
    sets: { Pset_ColumnCommon: { LoadBearing: true, FireRating: 'R 90' } },
    rest: [enumeration('COLUMN')],
  }));
  for (const [grid, x] of [
    ['B', 4],
    ['C', 7.5],
  ] as const) {
    kit.occurrence('IfcColumn', type, level, {
      name: `Column ${grid}, ${level.name.toLowerCase()}`,
      at: [x, 5, 0],
    });
  }
}

function ducts(kit: Kit, level: Level): void {
  const { file, solids } = kit;
  const y = 7.2;
  const z = 2.68;
  const add = (name: string, solid: ReturnType<typeof solids.box>) => {
    const shape = file.representation([solid]);
    const duct = kit.element('IfcDuctSegment', level, 'Galvanised steel', {
      name,
      shape,
      rest: [null, enumeration('RIGIDSEGMENT')],
    });
    file.describe(duct, 'Sample_Ventilation', { System: 'Supply air' });
  };
  add(
    'Main duct 400 × 250',
    solids.box('Zinc', [1.4, y - 0.2, z - 0.125], [PARTITION_X, y + 0.2, z + 0.125]),
  );
  for (const x of [2.4, 5.75, 9.2]) {
    const from: Vec3 = [x, y - 0.2, z];
    const to: Vec3 = [x, 1.8, z];
    add('Branch duct ⌀200', solids.rod('Zinc', from, to, 0.1));
  }
}
