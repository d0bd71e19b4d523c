import type { AnnotationShape } from '../../geometry/annotation-shape';
import type { Vec3 } from '../../geometry/math/vector';
import type { IconName } from '../../ui/icons';
import type { MarkupIfc } from './markup';
import type { PointCount } from './points';

/** All that one kind of sketch does. Each file in `kinds/` is one of these. */
export interface SketchKind {
  readonly order: number;
  readonly icon: IconName;
  readonly pointCount: PointCount;
  readonly isClosed: boolean;
  readonly hasMovablePoints: boolean;
  /** The ways of drawing it that the Draw tool offers. */
  readonly modes: readonly SketchMode[];
  shapes(points: readonly Vec3[]): AnnotationShape[];
  toIfc(points: readonly Vec3[]): MarkupIfc;
}

export interface SketchMode {
  readonly name: string;
  readonly label: string;
  readonly hint: string;
  /** Whether the points lie only on the model, in the air, on the model where there is one, or in the first face's plane. */
  readonly drawsOn: 'model' | 'air' | 'model or air' | 'first face';
  /** Whether the pointer's whole path is kept, only its ends, or the rectangle that its ends span. */
  readonly keeps: 'path' | 'ends' | 'rectangle';
}
