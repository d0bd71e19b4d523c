import type { Vec2, Vec3 } from '../../src/geometry/math/vector';
import { integer, enumeration, typed } from '../../src/ifc/step/values';
import type { Kit, Level } from './kit';
import { MM } from './sample-file';

const RISERS = 18;
const GOING = 0.27;
export const STAIR = { x: 4.2, y: 8.5, width: 1.2, run: (RISERS - 1) * GOING };

/** A straight flight along the north wall, rising eastwards, with a handrail on its open side. */
export function addStair(kit: Kit, level: Level, rise: number): void {
  const { solids, file } = kit;
  const riser = rise / RISERS;
  const stair = kit.element('IfcStair', level, 'Oak', {
    name: `Stair from ${level.name.toLowerCase()}`,
    at: [STAIR.x, STAIR.y, 0],
    rest: [null, enumeration('STRAIGHT_RUN_STAIR')],
  });
  const steps = Array.from({ length: RISERS - 1 }, (_, i): Vec2[] => [
    [i * GOING, (i + 1) * riser],
    [(i + 1) * GOING, (i + 1) * riser],
  ]).flat();
  const outline: Vec2[] = [[0, 0], [0.3, 0], [STAIR.run, rise - 2.1 * riser], ...steps.toReversed()];
  const counts = [integer(RISERS), integer(RISERS - 1), Number((riser * MM).toFixed(1)), GOING * MM];
  kit.part(
    'IfcStairFlight',
    stair,
    'Flight',
    [solids.alongY('Oak', outline, 0, STAIR.width)],
    [null, ...counts, enumeration('STRAIGHT')],
  );
  file.describe(stair, 'Pset_StairCommon', {
    NumberOfRiser: typed('IfcCountMeasure', RISERS),
    TreadLength: typed('IfcPositiveLengthMeasure', GOING * MM),
  });

  const onTread = (i: number, lift: number): Vec3 => [(i + 0.5) * GOING, 0.05, (i + 1) * riser + lift];
  const posts = [0, 2, 4, 6, 8, 10, 12, 14, 16].map((i) =>
    solids.rod('Anthracite', onTread(i, 0), onTread(i, 0.9), 0.012),
  );
  const rail = solids.rod('Walnut', onTread(-0.3, 0.9), onTread(16.3, 0.9), 0.024);
  kit.part('IfcRailing', stair, 'Handrail', [...posts, rail], [null, enumeration('HANDRAIL')]);
}

/** Glass around the open side and the low end of the well. */
export function addWellGuard(kit: Kit, level: Level): void {
  const { solids, file } = kit;
  const x = STAIR.x - 0.06;
  const y = STAIR.y - 0.06;
  const end = STAIR.x + STAIR.run;
  const wall = STAIR.y + STAIR.width;
  const corner = (inset: number): Vec2[] => [
    [x + inset, y + inset],
    [end, y + inset],
    [end, y + 0.06 - inset],
    [x + 0.06 - inset, y + 0.06 - inset],
    [x + 0.06 - inset, wall],
    [x + inset, wall],
  ];
  kit.element('IfcRailing', level, 'Laminated glass', {
    name: `Guard, ${level.name.toLowerCase()}`,
    shape: file.representation([
      solids.prism('Glass', corner(0.02), 0, 0.96),
      solids.prism('Walnut', corner(0), 0.96, 1),
    ]),
    rest: [null, enumeration('GUARDRAIL')],
  });
}
