import type { Vec2 } from '../../src/geometry/math/vector';
import { enumeration, typed, type Reference } from '../../src/ifc/step/values';
import type { Kit, Level, ProductType } from './kit';
import { MM } from './sample-file';

export interface Filling {
  readonly kind: 'door' | 'glazed door' | 'window';
  /** From the wall's start to the near side of the opening. */
  readonly at: number;
  readonly width: number;
  readonly height: number;
  readonly sill: number;
}

export const door = (at: number): Filling => ({ kind: 'door', at, width: 1, height: 2.2, sill: 0 });
export const glazedDoor = (at: number): Filling => ({
  kind: 'glazed door',
  at,
  width: 2,
  height: 2.5,
  sill: 0,
});
export const window = (at: number, width = 1.6, height = 1.7, sill = 0.8): Filling => ({
  kind: 'window',
  at,
  width,
  height,
  sill,
});

export interface WallOptions {
  readonly name: string;
  /** The wall's thickness lies to the left of the line from here. */
  readonly from: Vec2;
  readonly turn: number;
  readonly length: number;
  readonly height: number;
  /** The wall's upper edge from its start to its end, where that is not level. */
  readonly top?: Vec2[];
  /** How much higher the wall is on its inner face, to meet a roof. */
  readonly rake?: number;
  readonly isExternal: boolean;
  readonly fillings?: Filling[];
}

export const OUTER_WALL = 0.3;
export const INNER_WALL = 0.15;

export function addWall(kit: Kit, level: Level, options: WallOptions): void {
  const { file, solids } = kit;
  const { name, from, turn, length, height, isExternal, fillings = [] } = options;
  const thickness = isExternal ? OUTER_WALL : INNER_WALL;
  const finish = isExternal ? 'Render' : 'Plaster';
  function wallBody() {
    const { top, rake } = options;
    if (top) return solids.alongY(finish, [[0, 0], [length, 0], ...top.toReversed()], 0, thickness);
    if (!rake) return solids.box(finish, [0, 0, 0], [length, thickness, height]);
    return solids.alongX(
      finish,
      [
        [0, 0],
        [thickness, 0],
        [thickness, height + rake],
        [0, height],
      ],
      0,
      length,
    );
  }
  const body = wallBody();
  const wall = kit.element(
    'IfcWall',
    level,
    isExternal ? 'Aerated concrete block' : 'Plasterboard on studs',
    {
      name: `${name}, ${level.name.toLowerCase()}`,
      at: [...from, 0],
      turn,
      shape: file.representation([body]),
      rest: [null, enumeration(isExternal ? 'SOLIDWALL' : 'PARTITIONING')],
    },
  );
  file.describe(wall, 'Pset_WallCommon', {
    IsExternal: isExternal,
    LoadBearing: isExternal,
    FireRating: isExternal ? 'REI 90' : 'EI 30',
  });
  file.quantify(wall, 'Qto_WallBaseQuantities', { Length: length, Width: thickness, Height: height });

  for (const filling of fillings) {
    const overshoot = 0.05;
    const { kind, width, height } = filling;
    const opening = kit.opening(
      wall,
      [filling.at, -overshoot, filling.sill],
      [width, thickness + 2 * overshoot, height],
    );
    const isWindow = kind === 'window';
    const placed = kit.occurrence(isWindow ? 'IfcWindow' : 'IfcDoor', fillingType(kit, filling), level, {
      name: nameOf(filling),
      on: opening,
      at: [0, overshoot + (isExternal ? 0.1 : 0.035), 0],
      rest: [null, height * MM, width * MM, null, null, null],
    });
    file.rooted('IfcRelFillsElement', null, opening.product, placed.product);
    file.quantify(placed, `Qto_${isWindow ? 'Window' : 'Door'}BaseQuantities`, {
      Width: width,
      Height: height,
      Area: width * height,
    });
  }
}

const nameOf = ({ kind, width, height }: Filling) =>
  `${kind.charAt(0).toUpperCase()}${kind.slice(1)} ${width * MM} × ${height * MM}`;

function fillingType(kit: Kit, filling: Filling): ProductType {
  const { kind, width, height } = filling;
  if (kind === 'window') {
    const common = { IsExternal: true, ThermalTransmittance: typed('IfcThermalTransmittanceMeasure', 0.9) };
    return kit.typeOf('IfcWindowType', nameOf(filling), () => ({
      items: glazing(kit, width, height),
      material: 'Powder-coated aluminium',
      sets: { Pset_WindowCommon: common },
      rest: [enumeration('WINDOW'), enumeration('NOTDEFINED'), null, null],
    }));
  }
  const isGlazed = kind === 'glazed door';
  return kit.typeOf('IfcDoorType', nameOf(filling), () => ({
    items: isGlazed ? glazing(kit, width, height) : leaf(kit, width, height),
    material: isGlazed ? 'Powder-coated aluminium' : 'Oak',
    sets: { Pset_DoorCommon: { IsExternal: isGlazed, FireRating: isGlazed ? 'None' : 'EI 30' } },
    rest: [
      enumeration('DOOR'),
      enumeration(isGlazed ? 'DOUBLE_DOOR_SINGLE_SWING' : 'SINGLE_SWING_LEFT'),
      null,
      null,
    ],
  }));
}

function glazing({ solids }: Kit, width: number, height: number): Reference[] {
  const bar = 0.06;
  const inset = (by: number): Vec2[] => [
    [by, by],
    [width - by, by],
    [width - by, height - by],
    [by, height - by],
  ];
  const panes = Math.ceil(width / 1.1);
  const pitch = (width - bar) / panes;
  return [
    solids.alongY('Anthracite', inset(0), 0, 0.08, inset(bar)),
    ...Array.from({ length: panes }, (_, i) => [
      solids.box('Glass', [i * pitch + bar, 0.03, bar], [(i + 1) * pitch, 0.05, height - bar]),
      ...(i > 0
        ? [solids.box('Anthracite', [i * pitch, 0, bar], [i * pitch + bar, 0.08, height - bar])]
        : []),
    ]).flat(),
  ];
}

function leaf({ solids }: Kit, width: number, height: number): Reference[] {
  const jamb = 0.05;
  const lining: Vec2[] = [
    [0, 0],
    [jamb, 0],
    [jamb, height - jamb],
    [width - jamb, height - jamb],
    [width - jamb, 0],
    [width, 0],
    [width, height],
    [0, height],
  ];
  const latch = width - 0.13;
  return [
    solids.alongY('Walnut', lining, -0.045, 0.125),
    solids.box('Oak', [jamb, 0.02, 0.005], [width - jamb, 0.06, height - jamb]),
    solids.rod('Zinc', [latch, -0.04, 1.05], [latch, 0.12, 1.05], 0.01),
    ...[-0.03, 0.11].map((y) => solids.rod('Zinc', [latch - 0.12, y, 1.05], [latch, y, 1.05], 0.01)),
  ];
}
