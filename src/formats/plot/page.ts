import { minus, type Rect, times } from '../../geometry/math/rect';
import type { Vec2 } from '../../geometry/math/vector';
import { placeItem } from './placement';
import type { DrawingItem } from './primitives';

/** One piece of paper, in millimetres from its lower left. */
export interface Page {
  readonly size: Vec2;
  readonly items: readonly DrawingItem[];
}

/** A drawing or a viewport alone, on paper of just its size. */
export function pageOfItems(items: readonly DrawingItem[], { min, max }: Rect, scale: number): Page {
  const factor = 1000 / scale;
  return {
    size: times(minus(max, min), factor),
    items: items.map((item) => placeItem(item, { factor, angle: 0, shift: times(min, -factor) })),
  };
}
