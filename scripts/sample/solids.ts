import { distance, normalize, subtract, type Vec2, type Vec3 } from '../../src/geometry/math/vector';
import { enumeration, type Reference } from '../../src/ifc/step/values';
import { MM, type SampleFile } from './sample-file';

/** sRGB, and transparency. */
const FINISHES = {
  Render: [0xf3efe6, 0],
  Plaster: [0xfaf9f6, 0],
  Concrete: [0xc9c7c1, 0],
  Paving: [0xd6d1c6, 0],
  Oak: [0xd9b584, 0],
  Walnut: [0x96683f, 0],
  Tile: [0xb4664a, 0],
  Anthracite: [0x474c52, 0],
  Glass: [0xa9d2e3, 0.7],
  Zinc: [0xb7c0c7, 0],
  Sage: [0x7f9c8a, 0],
  Ochre: [0xd9a441, 0],
} as const;

export type Finish = keyof typeof FINISHES;

/** Coloured extrusions, in metres. */
export class Solids {
  constructor(private readonly file: SampleFile) {}

  box(finish: Finish, [x, y, z]: Vec3, [toX, toY, toZ]: Vec3): Reference {
    const outline: Vec2[] = [
      [x, y],
      [toX, y],
      [toX, toY],
      [x, toY],
    ];
    return this.prism(finish, outline, z, toZ);
  }

  prism(finish: Finish, plan: Vec2[], bottom: number, top: number): Reference {
    return this.extrude(finish, this.polygon(plan), this.file.axes([0, 0, bottom]), top - bottom);
  }

  /** An outline in X and Z, swept along Y. */
  alongY(finish: Finish, outline: Vec2[], from: number, to: number, hole?: Vec2[]): Reference {
    return this.extrude(
      finish,
      this.polygon(outline, hole),
      this.file.axes([0, to, 0], [0, -1, 0]),
      to - from,
    );
  }

  /** An outline in Y and Z, swept along X. */
  alongX(finish: Finish, outline: Vec2[], from: number, to: number): Reference {
    return this.extrude(
      finish,
      this.polygon(outline),
      this.file.axes([from, 0, 0], [1, 0, 0], [0, 1, 0]),
      to - from,
    );
  }

  rod(finish: Finish, from: Vec3, to: Vec3, radius: number): Reference {
    const along = normalize(subtract(to, from));
    const across: Vec3 = Math.abs(along[2]) > 0.999 ? [1, 0, 0] : normalize([-along[1], along[0], 0]);
    const centre = this.file.records.share('IfcAxis2Placement2D', this.file.point([0, 0]), null);
    const circle = this.file.records.share(
      'IfcCircleProfileDef',
      enumeration('AREA'),
      null,
      centre,
      radius * MM,
    );
    return this.extrude(finish, circle, this.file.axes(from, along, across), distance(from, to));
  }

  material(name: string): Reference {
    return this.file.records.share('IfcMaterial', name, null, null);
  }

  private polygon(outline: Vec2[], hole?: Vec2[]): Reference {
    const { records } = this.file;
    const curve = (points: Vec2[]) =>
      records.share(
        'IfcPolyline',
        [...points, ...points.slice(0, 1)].map((at) => this.file.point(at)),
      );
    if (!hole)
      return records.share('IfcArbitraryClosedProfileDef', enumeration('AREA'), null, curve(outline));
    return records.share('IfcArbitraryProfileDefWithVoids', enumeration('AREA'), null, curve(outline), [
      curve(hole),
    ]);
  }

  private extrude(finish: Finish, profile: Reference, axes: Reference, depth: number): Reference {
    const { records } = this.file;
    const solid = records.add(
      'IfcExtrudedAreaSolid',
      profile,
      axes,
      this.file.direction([0, 0, 1]),
      Number((depth * MM).toFixed(3)),
    );
    const [rgb, transparency] = FINISHES[finish];
    const channels = [16, 8, 0].map((shift) => Number((((rgb >> shift) & 255) / 255).toFixed(3)));
    const shading = records.share(
      'IfcSurfaceStyleShading',
      records.share('IfcColourRgb', null, ...channels),
      transparency,
    );
    records.add(
      'IfcStyledItem',
      solid,
      [records.share('IfcSurfaceStyle', finish, enumeration('BOTH'), [shading])],
      null,
    );
    return solid;
  }
}
