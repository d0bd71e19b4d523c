import type { Vec2, Vec3 } from '../../src/geometry/math/vector';
import { enumeration, type Reference, type StepValue } from '../../src/ifc/step/values';
import { SampleFile, type Placed, type ProductOptions, type PropertyValues } from './sample-file';
import { Solids } from './solids';

export interface ProductType {
  readonly type: Reference;
  readonly map: Reference;
}

export interface Level extends Placed {
  readonly name: string;
}

/** What the parts of the building are put together with. */
export class Kit {
  readonly file = new SampleFile('Orchard Studio');
  readonly solids = new Solids(this.file);
  private readonly types = new Map<string, ProductType>();

  /** A built element, contained in a storey, room or site. */
  element(
    type: string,
    container: Placed,
    material: string | undefined,
    options: Partial<ProductOptions> & { name: string },
  ): Placed {
    const placed = this.file.product(type, { on: container, rest: [null, null], ...options });
    this.file.relate('IfcRelContainedInSpatialStructure', container.product, placed.product);
    if (material)
      this.file.relate('IfcRelAssociatesMaterial', this.solids.material(material), placed.product);
    return placed;
  }

  part(
    type: string,
    whole: Placed,
    name: string,
    items: Reference[],
    rest: StepValue[] = [null, null],
  ): Placed {
    const placed = this.file.product(type, { name, on: whole, shape: this.file.representation(items), rest });
    this.file.relate('IfcRelAggregates', whole.product, placed.product);
    return placed;
  }

  /** A type with geometry of its own, made the first time that its name is asked for. */
  typeOf(
    entity: string,
    name: string,
    define: () => {
      items: Reference[];
      material: string;
      sets: Record<string, PropertyValues>;
      rest: StepValue[];
    },
  ): ProductType {
    const known = this.types.get(name);
    if (known) return known;
    const { file } = this;
    const { items, material, sets, rest } = define();
    const map = file.records.add('IfcRepresentationMap', file.axes(), file.representation(items));
    const propertySets = Object.entries(sets).map(([setName, values]) => file.propertySet(setName, values));
    const type = file.rooted(entity, name, null, propertySets, [map], null, null, ...rest);
    file.relate('IfcRelAssociatesMaterial', this.solids.material(material), type);
    this.types.set(name, { type, map });
    return { type, map };
  }

  occurrence(
    entity: string,
    { type, map }: ProductType,
    container: Placed,
    options: Partial<ProductOptions> & { name: string },
  ): Placed {
    const { file } = this;
    const identity = file.records.share(
      'IfcCartesianTransformationOperator3D',
      null,
      null,
      file.point([0, 0, 0]),
      null,
      null,
    );
    const shape = file.representation(
      [file.records.add('IfcMappedItem', map, identity)],
      'MappedRepresentation',
    );
    const placed = this.element(entity, container, undefined, { ...options, shape });
    file.relate('IfcRelDefinesByType', type, placed.product);
    return placed;
  }

  /** Cuts a box out of a host. The corner and size are in the host's coordinates. */
  opening(host: Placed, at: Vec3, size: Vec3): Placed {
    const { file } = this;
    const shape = file.representation([this.solids.box('Plaster', [0, 0, 0], size)]);
    const opening = file.product('IfcOpeningElement', {
      name: 'Opening',
      on: host,
      at,
      shape,
      rest: [null, enumeration('OPENING')],
    });
    file.rooted('IfcRelVoidsElement', null, host.product, opening.product);
    return opening;
  }

  room(level: Level, number: string, use: string, [x, y]: Vec2, [toX, toY]: Vec2, height: number): Placed {
    const { file } = this;
    const shape = file.representation([this.solids.box('Glass', [x, y, 0], [toX, toY, height])]);
    const rest = [use, enumeration('ELEMENT'), enumeration('INTERNAL'), null];
    const room = file.product('IfcSpace', { name: number, on: level, shape, rest });
    file.relate('IfcRelAggregates', level.product, room.product);
    file.describe(room, 'Pset_SpaceCommon', {
      IsExternal: false,
      PubliclyAccessible: number.startsWith('0'),
    });
    const area = (toX - x) * (toY - y);
    file.quantify(room, 'Qto_SpaceBaseQuantities', {
      Height: height,
      NetFloorArea: area,
      NetVolume: area * height,
    });
    return room;
  }
}
