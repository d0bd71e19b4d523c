import { clipItem } from '../../formats/plot/placement';
import type { DrawingItem, Placement2D } from '../../formats/plot/primitives';
import { toPlane } from '../../geometry/math/plane';
import { plus, type Rect, rectAbout, rectCentre, times } from '../../geometry/math/rect';
import type { Vec2 } from '../../geometry/math/vector';
import { type DrawingSources, itemsOf } from './drawing-items';
import { frameOfDrawing } from './framing';
import type { ProjectedView } from './projection/projected-view';
import type { Drawing, Viewport } from './records';

export const sizeOnPaper = ({ width, height, scale }: Pick<Viewport, 'width' | 'height' | 'scale'>): Vec2 =>
  times([width, height], 1000 / scale);

/** On its drawing, in metres. */
export const cropOf = (viewport: Viewport, drawing: Drawing): Rect =>
  rectAbout(toPlane(frameOfDrawing(drawing), viewport.centre), [viewport.width, viewport.height]);

/** From its drawing to the paper, on which its middle is at a point. */
export function placingOf(viewport: Viewport, drawing: Drawing, at: Vec2): Placement2D {
  const factor = 1000 / viewport.scale;
  return { factor, angle: 0, shift: plus(at, rectCentre(cropOf(viewport, drawing)), -factor) };
}

export const viewportItems = (
  viewport: Viewport,
  drawing: Drawing,
  projectedView: ProjectedView | undefined,
  sources: DrawingSources,
): DrawingItem[] =>
  itemsOf(drawing, projectedView, sources, viewport.scale).map((item) =>
    clipItem(item, cropOf(viewport, drawing)),
  );
