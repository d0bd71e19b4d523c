import { roundToNanometre, scale, subtract, type Vec3 } from '../../geometry/math/vector';
import type { IfcSchema } from '../schemas/schema';
import { enumeration, type Reference, type StepValue, typed } from '../step/values';
import { MARKUP_SET, MARKUP_VERSION } from '../stored-markups';
import { metresPerUnit } from '../units';
import { subContext } from './contexts';
import { addCameraBody, describeDrawing } from './drawings';
import type { AnnotationText, DrawingCamera, NewAnnotation } from './edits';
import { addSingleValue, addToSpatialStructure, addVersionedPropertySet } from './new-product';
import { ownerHistory } from './owner-history';
import type { Patch } from './patch';
import { addPoint } from './solids';

export function writeAnnotations(
  patch: Patch,
  schema: IfcSchema,
  annotations: readonly NewAnnotation[],
): void {
  if (annotations.length === 0) return;
  const annotationWriter = new AnnotationWriter(patch, schema);
  const written = annotations.map((annotation) => ({
    group: annotation.group,
    product: annotationWriter.add(annotation),
  }));
  for (const { camera, ...drawing } of annotations) {
    if (!camera) continue;
    const members = written.filter(({ group }) => group === drawing.globalId).map(({ product }) => product);
    describeDrawing(patch, { ...drawing, camera }, ownerHistory(patch, drawing), members);
  }
}

class AnnotationWriter {
  private readonly context: Reference;
  private readonly unitsPerMetre: number;

  constructor(
    private readonly patch: Patch,
    private readonly schema: IfcSchema,
  ) {
    this.context = subContext(patch, 'Annotation');
    this.unitsPerMetre = 1 / metresPerUnit(patch.step);
  }

  add(annotation: NewAnnotation): Reference {
    const { patch } = this;
    const { writer } = patch;
    const { globalId, name, objectType, origin, texts, container, camera } = annotation;
    const axis = camera ? this.addDirection(camera.normal) : null;
    const refDirection = camera ? this.addDirection(camera.right) : null;
    const history = ownerHistory(patch, annotation);
    const curves = annotation.curves.map((curve) => this.addPolyline(curve, origin));
    const literals = texts.map((text) => this.addTextLiteral(text, origin));
    const axes = writer.add('IfcAxis2Placement3D', this.addPoint(origin), axis, refDirection);
    const placement = writer.add('IfcLocalPlacement', null, axes);
    const shape = this.addShape(camera, curves, literals);
    const description = texts.map(({ literal }) => literal).join(', ') || null;
    const attributes: StepValue[] = [globalId, history, name, description, objectType, placement, shape];
    // Only IFC4X3 gives an annotation a PredefinedType.
    if (this.schema === 'IFC4X3') attributes.push(enumeration('USERDEFINED'));
    const product = writer.add('IfcAnnotation', ...attributes);
    const json = addSingleValue(patch, 'Record', typed('IfcText', annotation.json));
    addVersionedPropertySet(patch, product, globalId, history, {
      name: MARKUP_SET,
      version: MARKUP_VERSION,
      properties: [json],
    });
    addToSpatialStructure(patch, product, globalId, history, container);
    return product;
  }

  private addShape(camera: DrawingCamera | undefined, curves: Reference[], literals: Reference[]): Reference {
    const { writer } = this.patch;
    const representations = camera ? [addCameraBody(this.patch, camera)] : [];
    if (curves.length > 0) {
      const curveSet = writer.add('IfcGeometricCurveSet', curves);
      representations.push(this.addRepresentation('GeometricSet', [curveSet]));
    }
    if (literals.length > 0) representations.push(this.addRepresentation('Annotation2D', literals));
    return writer.add('IfcProductDefinitionShape', null, null, representations);
  }

  private addRepresentation(type: string, items: Reference[]): Reference {
    return this.patch.writer.add('IfcShapeRepresentation', this.context, 'Annotation', type, items);
  }

  private addPolyline(curve: readonly Vec3[], origin: Vec3): Reference {
    const points = curve.map((point) => this.addPoint(subtract(point, origin)));
    return this.patch.writer.add('IfcPolyline', points);
  }

  private addTextLiteral(
    { literal, at, normal, right, size, alignment }: AnnotationText,
    origin: Vec3,
  ): Reference {
    const { writer } = this.patch;
    const axis = this.addDirection(normal);
    const refDirection = this.addDirection(right);
    const placement = writer.add(
      'IfcAxis2Placement3D',
      this.addPoint(subtract(at, origin)),
      axis,
      refDirection,
    );
    const [width, height] = size;
    const extent = writer.add('IfcPlanarExtent', width * this.unitsPerMetre, height * this.unitsPerMetre);
    return writer.add(
      'IfcTextLiteralWithExtent',
      literal,
      placement,
      enumeration('RIGHT'),
      extent,
      alignment,
    );
  }

  private addPoint(inMetres: Vec3): Reference {
    return addPoint(this.patch, scale(inMetres, this.unitsPerMetre));
  }

  private addDirection(direction: Vec3): Reference {
    return this.patch.writer.share('IfcDirection', roundToNanometre(direction));
  }
}
