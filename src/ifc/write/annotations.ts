import { scale, subtract, tidy, type Vec2, type Vec3 } from '../../geometry/math/vector';
import type { Schema } from '../source/parse-ifc-source';
import { item, type Reference, typed } from '../step/values';
import { MARKUP_SET, MARKUP_VERSION } from '../stored-markups';
import { metresPerUnit } from '../units';
import { subContext } from './contexts';
import { cameraBody, describeDrawing, type DrawingCamera } from './drawings';
import { contain, markAsOurs } from './new-product';
import { ownerHistory, type Provenance } from './owner-history';
import type { Patch } from './patch';

export interface AnnotationText {
  readonly literal: string;
  readonly at: Vec3;
  readonly alignment: 'bottom-left' | 'bottom-middle';
  readonly right: Vec3;
  readonly normal: Vec3;
  readonly size: Vec2;
}

/** Lengths are in metres and points in project coordinates. */
export interface NewAnnotation extends Provenance {
  readonly globalId: string;
  /** The kind as Bonsai names it, such as DIMENSION or TEXT_LEADER. */
  readonly objectType: string;
  /** The GlobalId of the drawing that it is, or is on. */
  readonly group?: string;
  readonly camera?: DrawingCamera;
  readonly name: string;
  /** The geometry is written relative to this, which keeps it small far from the project's origin. */
  readonly origin: Vec3;
  readonly curves: readonly (readonly Vec3[])[];
  readonly texts: readonly AnnotationText[];
  /** What makes it a record again. */
  readonly json: string;
  /** The storey or other spatial element that holds it. */
  readonly container: number | undefined;
}

export function writeAnnotations(patch: Patch, schema: Schema, annotations: readonly NewAnnotation[]): void {
  if (annotations.length === 0) return;
  const { records } = patch;
  const context = subContext(patch, 'Annotation');
  const perMetre = 1 / metresPerUnit(patch.step);
  const products = annotations.map((annotation) => {
    const { globalId, objectType, origin, texts, container, camera } = annotation;
    const turn = [camera?.normal, camera?.right].map((axis) =>
      axis ? records.share('IfcDirection', tidy(axis)) : null,
    );
    const history = ownerHistory(patch, annotation);
    const point = (at: Vec3) => records.add('IfcCartesianPoint', tidy(scale(at, perMetre)));
    const local = (at: Vec3) => point(subtract(at, origin));
    const representation = (type: string, content: Reference[]) =>
      content.length > 0 ? [records.add('IfcShapeRepresentation', context, 'Annotation', type, content)] : [];

    const curves = annotation.curves.map((curve) => records.add('IfcPolyline', curve.map(local)));
    const literals = texts.map(({ literal, at, normal, right, size, alignment }) => {
      const directions = [normal, right].map((axis) => records.share('IfcDirection', tidy(axis)));
      const placement = records.add('IfcAxis2Placement3D', local(at), ...directions);
      const extent = records.add('IfcPlanarExtent', size[0] * perMetre, size[1] * perMetre);
      return records.add('IfcTextLiteralWithExtent', literal, placement, item('RIGHT'), extent, alignment);
    });
    const product = records.add(
      'IfcAnnotation',
      globalId,
      history,
      annotation.name,
      texts.map(({ literal }) => literal).join(', ') || null,
      objectType,
      records.add('IfcLocalPlacement', null, records.add('IfcAxis2Placement3D', point(origin), ...turn)),
      records.add('IfcProductDefinitionShape', null, null, [
        ...(camera ? [cameraBody(patch, camera)] : []),
        ...representation(
          'GeometricSet',
          curves.length > 0 ? [records.add('IfcGeometricCurveSet', curves)] : [],
        ),
        ...representation('Annotation2D', literals),
      ]),
      ...(schema === 'IFC4X3' ? [item('USERDEFINED')] : []),
    );
    const record = records.add(
      'IfcPropertySingleValue',
      'Record',
      null,
      typed('IfcText', annotation.json),
      null,
    );
    markAsOurs(patch, product, globalId, history, {
      name: MARKUP_SET,
      version: MARKUP_VERSION,
      others: [record],
    });
    contain(patch, product, globalId, history, container);
    return product;
  });
  for (const { camera, ...drawing } of annotations) {
    const members = () => products.filter((_, i) => annotations[i]!.group === drawing.globalId);
    if (camera) describeDrawing(patch, { ...drawing, camera }, ownerHistory(patch, drawing), members());
  }
}
