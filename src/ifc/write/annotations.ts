import { scale, subtract, tidy, type Vec2, type Vec3 } from '../../geometry/vector';
import type { Schema } from '../intake';
import { item, type Reference } from '../step/values';
import { metresPerUnit } from '../units';
import { subContext } from './contexts';
import { contain, markAsOurs } from './new-product';
import { ownerHistory, type Provenance } from './owner-history';
import type { Patch } from './patch';

/** Lengths are in metres and points in project coordinates. */
export interface NewAnnotation extends Provenance {
  readonly globalId: string;
  /** As Bonsai names the kinds. */
  readonly objectType: 'DIMENSION' | 'TEXT_LEADER';
  readonly name: string;
  /** The geometry is written relative to this, which keeps it small far from the project's origin. */
  readonly origin: Vec3;
  readonly curve: readonly Vec3[];
  readonly text: {
    readonly literal: string;
    readonly at: Vec3;
    readonly alignment: 'bottom-left' | 'bottom-middle';
    readonly right: Vec3;
    readonly normal: Vec3;
    readonly size: Vec2;
  };
  /** The storey or other spatial element that holds it. */
  readonly container: number | undefined;
}

export function writeAnnotations(patch: Patch, schema: Schema, annotations: readonly NewAnnotation[]): void {
  if (annotations.length === 0) return;
  const { records } = patch;
  const context = subContext(patch, 'Annotation');
  const perMetre = 1 / metresPerUnit(patch.step);
  for (const annotation of annotations) {
    const { globalId, objectType, origin, text, container } = annotation;
    const history = ownerHistory(patch, annotation);
    const point = (at: Vec3) => records.add('IfcCartesianPoint', tidy(scale(at, perMetre)));
    const local = (at: Vec3) => point(subtract(at, origin));
    const representation = (type: string, content: Reference) =>
      records.add('IfcShapeRepresentation', context, 'Annotation', type, [content]);

    const curves = records.add('IfcGeometricCurveSet', [
      records.add('IfcPolyline', annotation.curve.map(local)),
    ]);
    const directions = [text.normal, text.right].map((axis) => records.share('IfcDirection', tidy(axis)));
    const literal = records.add(
      'IfcTextLiteralWithExtent',
      text.literal,
      records.add('IfcAxis2Placement3D', local(text.at), ...directions),
      item('RIGHT'),
      records.add('IfcPlanarExtent', text.size[0] * perMetre, text.size[1] * perMetre),
      text.alignment,
    );
    const product = records.add(
      'IfcAnnotation',
      globalId,
      history,
      annotation.name,
      text.literal,
      objectType,
      records.add('IfcLocalPlacement', null, records.add('IfcAxis2Placement3D', point(origin), null, null)),
      records.add('IfcProductDefinitionShape', null, null, [
        representation('GeometricSet', curves),
        representation('Annotation2D', literal),
      ]),
      ...(schema === 'IFC4X3' ? [item('USERDEFINED')] : []),
    );

    markAsOurs(patch, product, globalId, history, 'Sitewalk_Markup');
    contain(patch, product, globalId, history, container);
  }
}
