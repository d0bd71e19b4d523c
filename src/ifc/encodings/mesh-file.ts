import type { Axes } from '../../geometry/math/axes';
import type { Vec3 } from '../../geometry/math/vector';
import type { Rgba } from '../body';
import { derivedGlobalId } from '../global-id';
import type { Dictionary } from '../schemas/dictionary';
import { RecordWriter } from '../step/record-writer';
import { DERIVED, integer, item, type Reference, type StepValue } from '../step/values';
import { stepFileOf } from './step-text';

type Fields = Readonly<Record<string, StepValue | undefined>>;

/** Builds an IFC4X3 file in metres whose bodies are triangles, for the formats that have nothing else. */
export class MeshFile {
  readonly project: Reference;
  private readonly records = new RecordWriter();
  private readonly body: Reference;

  constructor(
    private readonly dictionary: Dictionary,
    name: string,
    private readonly projectId: string,
  ) {
    const WorldCoordinateSystem = this.share('IfcAxis2Placement3D', {
      Location: this.share('IfcCartesianPoint', { Coordinates: [0, 0, 0] }),
    });
    const context = this.add('IfcGeometricRepresentationContext', {
      ContextType: 'Model',
      CoordinateSpaceDimension: integer(3),
      Precision: 1e-5,
      WorldCoordinateSystem,
    });
    this.body = this.add('IfcGeometricRepresentationSubContext', {
      ContextIdentifier: 'Body',
      ContextType: 'Model',
      ParentContext: context,
      TargetView: item('MODEL_VIEW'),
    });
    const units = {
      LENGTHUNIT: 'METRE',
      AREAUNIT: 'SQUARE_METRE',
      VOLUMEUNIT: 'CUBIC_METRE',
      PLANEANGLEUNIT: 'RADIAN',
    };
    const Units = Object.entries(units).map(([type, unit]) =>
      this.add('IfcSIUnit', { UnitType: item(type), Name: item(unit) }),
    );
    this.project = this.add('IfcProject', {
      GlobalId: projectId,
      Name: name,
      RepresentationContexts: [context],
      UnitsInContext: this.add('IfcUnitAssignment', { Units }),
    });
  }

  /** Fields that the class does not have are left out. */
  add(className: string, fields: Fields): Reference {
    return this.records.add(className, ...this.valuesOf(className, fields));
  }

  share(className: string, fields: Fields): Reference {
    return this.records.share(className, ...this.valuesOf(className, fields));
  }

  /** For a relationship or a set, whose GlobalId nobody knows. */
  addRooted(className: string, fields: Fields): Reference {
    return this.add(className, {
      GlobalId: derivedGlobalId(`${this.projectId} ${this.records.nextId}`),
      ...fields,
    });
  }

  placement({ origin, x, z }: Axes): Reference {
    const [Axis, RefDirection] = [z, x].map((DirectionRatios) =>
      this.share('IfcDirection', { DirectionRatios }),
    );
    const Location = this.add('IfcCartesianPoint', { Coordinates: origin });
    return this.add('IfcLocalPlacement', {
      RelativePlacement: this.add('IfcAxis2Placement3D', { Location, Axis, RefDirection }),
    });
  }

  mesh(points: readonly Vec3[], indices: ArrayLike<number>, color: Rgba | undefined): Reference {
    const CoordIndex = Array.from({ length: indices.length / 3 }, (_, i) =>
      [0, 1, 2].map((corner) => integer(indices[3 * i + corner]! + 1)),
    );
    const CoordList = points.map((point) => point.map((part) => Math.round(part * 1e6) / 1e6));
    const mesh = this.add('IfcTriangulatedFaceSet', {
      Coordinates: this.add('IfcCartesianPointList3D', { CoordList }),
      CoordIndex,
    });
    if (!color) return mesh;
    const [Red, Green, Blue, opacity] = color;
    const shading = this.share('IfcSurfaceStyleRendering', {
      SurfaceColour: this.share('IfcColourRgb', { Red, Green, Blue }),
      Transparency: 1 - opacity,
      ReflectanceMethod: item('NOTDEFINED'),
    });
    this.add('IfcStyledItem', {
      Item: mesh,
      Styles: [this.share('IfcSurfaceStyle', { Side: item('BOTH'), Styles: [shading] })],
    });
    return mesh;
  }

  shape(Items: readonly Reference[]): Reference | undefined {
    if (Items.length === 0) return undefined;
    const body = this.add('IfcShapeRepresentation', {
      ContextOfItems: this.body,
      RepresentationIdentifier: 'Body',
      RepresentationType: 'Tessellation',
      Items,
    });
    return this.add('IfcProductDefinitionShape', { Representations: [body] });
  }

  toBytes(system: string): Uint8Array<ArrayBuffer> {
    return stepFileOf('IFC4X3', this.records.lines, system);
  }

  private valuesOf(className: string, fields: Fields): StepValue[] {
    return this.dictionary
      .classNamed(className)!
      .attributes.map(({ name, kind }) => (kind === 'derived' ? DERIVED : (fields[name] ?? null)));
  }
}
