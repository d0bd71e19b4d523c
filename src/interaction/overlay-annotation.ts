import type { AnnotationShape } from '../geometry/annotation-shape';
import type { Vec3 } from '../geometry/math/vector';
import type { Units } from '../model/text/units';

/** Lines and text that are drawn over the model. The renderer knows nothing of what they mean. */
export interface OverlayAnnotation {
  /** Its text fades while all of these are behind something. */
  readonly points: readonly Vec3[];
  /** Without a colour, it is drawn thinner and in the accent colour. */
  readonly color?: string;
  readonly labelStyle: 'note' | 'value';
  shapes(units: Units): AnnotationShape[];
}
