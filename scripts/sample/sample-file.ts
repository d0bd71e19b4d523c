import type { Vec2, Vec3 } from '../../src/geometry/math/vector';
import { derivedGlobalId } from '../../src/ifc/global-id';
import { InstanceWriter } from '../../src/ifc/step/instance-writer';
import {
  DERIVED,
  integer,
  enumeration,
  typed,
  type Reference,
  type StepValue,
} from '../../src/ifc/step/values';

/** The sample is described in metres and written in millimetres, as most real files are. */
export const MM = 1000;

export interface Placed {
  readonly product: Reference;
  readonly placement: Reference;
}

export interface ProductOptions {
  readonly name: string;
  /** What it is placed relative to. */
  readonly on: Placed | undefined;
  readonly at?: Vec3;
  /** About the vertical, in degrees. */
  readonly turn?: number;
  readonly shape?: Reference;
  /** The attributes that follow Representation. */
  readonly rest: StepValue[];
}

export type PropertyValues = Record<string, string | boolean | StepValue>;

/** The plumbing of an IFC4 file: units, placements, rooted records and relationships. */
export class SampleFile {
  readonly records = new InstanceWriter();
  readonly bodyContext: Reference;
  readonly project: Reference;
  private readonly relations = new Map<string, { type: string; one: Reference; many: Reference[] }>();
  private readonly usedNames = new Map<string, number>();

  constructor(projectName: string) {
    const { records } = this;
    const unit = (kind: string, prefix: StepValue, name: string) =>
      records.add('IfcSIUnit', DERIVED, enumeration(kind), prefix, enumeration(name));
    const units = records.add('IfcUnitAssignment', [
      unit('LENGTHUNIT', enumeration('MILLI'), 'METRE'),
      unit('AREAUNIT', null, 'SQUARE_METRE'),
      unit('VOLUMEUNIT', null, 'CUBIC_METRE'),
      unit('PLANEANGLEUNIT', null, 'RADIAN'),
    ]);
    const model = records.add(
      'IfcGeometricRepresentationContext',
      null,
      'Model',
      integer(3),
      1e-5,
      this.axes(),
      null,
    );
    const inherited = [DERIVED, DERIVED, DERIVED, DERIVED];
    this.bodyContext = records.add(
      'IfcGeometricRepresentationSubContext',
      'Body',
      'Model',
      ...inherited,
      model,
      null,
      enumeration('MODEL_VIEW'),
      null,
    );
    this.project = this.rooted('IfcProject', projectName, null, null, null, [model], units);
  }

  point(at: Vec2 | Vec3): Reference {
    return this.records.share(
      'IfcCartesianPoint',
      at.map((value) => Math.round(value * MM * 1000) / 1000),
    );
  }

  direction(along: Vec3): Reference {
    return this.records.share(
      'IfcDirection',
      along.map((value) => Number(value.toFixed(12)) + 0),
    );
  }

  axes(at: Vec3 = [0, 0, 0], z: Vec3 = [0, 0, 1], x: Vec3 = [1, 0, 0]): Reference {
    return this.records.share('IfcAxis2Placement3D', this.point(at), this.direction(z), this.direction(x));
  }

  /** GlobalIds follow from the class and name, so they survive changes to the rest of the building. */
  rooted(type: string, name: string | null, ...rest: StepValue[]): Reference {
    const seed = `${type} ${name}`;
    const count = (this.usedNames.get(seed) ?? 0) + 1;
    this.usedNames.set(seed, count);
    return this.records.add(type, derivedGlobalId(`sample ${seed} ${count}`), null, name, null, ...rest);
  }

  product(type: string, { name, on, at, turn = 0, shape, rest }: ProductOptions): Placed {
    const angle = (turn * Math.PI) / 180;
    const axes = this.axes(at, [0, 0, 1], [Math.cos(angle), Math.sin(angle), 0]);
    const placement = this.records.add('IfcLocalPlacement', on?.placement ?? null, axes);
    const definition = shape ? this.records.add('IfcProductDefinitionShape', null, null, [shape]) : null;
    return { product: this.rooted(type, name, null, placement, definition, ...rest), placement };
  }

  representation(items: Reference[], type = 'SweptSolid'): Reference {
    return this.records.add('IfcShapeRepresentation', this.bodyContext, 'Body', type, items);
  }

  /** Collects the members of a one-to-many relationship, which is written at the end. */
  relate(type: string, one: Reference, member: Reference): void {
    const key = `${type} ${one.ref}`;
    const relation = this.relations.get(key) ?? { type, one, many: [] };
    relation.many.push(member);
    this.relations.set(key, relation);
  }

  propertySet(name: string, values: PropertyValues): Reference {
    const properties = Object.entries(values).map(([key, value]) => {
      if (typeof value === 'string') value = typed('IfcLabel', value);
      if (typeof value === 'boolean') value = typed('IfcBoolean', enumeration(value ? 'T' : 'F'));
      return this.records.share('IfcPropertySingleValue', key, null, value, null);
    });
    return this.rooted('IfcPropertySet', name, properties);
  }

  describe({ product }: Placed, name: string, values: PropertyValues): void {
    this.relate('IfcRelDefinesByProperties', this.propertySet(name, values), product);
  }

  /** A quantity's kind follows from the end of its name. */
  quantify({ product }: Placed, name: string, values: Record<string, number>): void {
    const quantities = Object.entries(values).map(([key, value]) => {
      const kind = /Area$|Volume$/.exec(key)?.[0] ?? 'Length';
      const inFileUnits = Number((kind === 'Length' ? value * MM : value).toFixed(4));
      return this.records.share(`IfcQuantity${kind}`, key, null, null, inFileUnits, null);
    });
    this.relate(
      'IfcRelDefinesByProperties',
      this.rooted('IfcElementQuantity', name, null, quantities),
      product,
    );
  }

  toText(): string {
    for (const { type, one, many } of this.relations.values()) {
      this.rooted(type, null, ...(type === 'IfcRelAggregates' ? [one, many] : [many, one]));
    }
    return [
      'ISO-10303-21;',
      'HEADER;',
      "FILE_DESCRIPTION(('ViewDefinition [DesignTransferView]'),'2;1');",
      "FILE_NAME('sample.ifc','2026-01-01T00:00:00',(''),('Sitewalk'),'Sitewalk','Sitewalk','');",
      "FILE_SCHEMA(('IFC4'));",
      'ENDSEC;',
      'DATA;',
      ...this.records.lines,
      'ENDSEC;',
      'END-ISO-10303-21;',
      '',
    ].join('\n');
  }
}
