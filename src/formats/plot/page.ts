import type { Rect } from '../../geometry/math/rect';
import type { Vec2 } from '../../geometry/math/vector';
import { scale2, subtract2 } from '../../geometry/math/vector2';
import { placeItem } from './placement';
import type { DrawingItem } from './primitives';

/** One piece of paper, in millimetres from its lower left. */
export interface Page {
  readonly size: Vec2;
  readonly items: readonly DrawingItem[];
}

/** Puts items that are in metres on a page that is just the size of a rectangle at a scale. */
export function pageOfItems(items: readonly DrawingItem[], { min, max }: Rect, scale: number): Page {
  const factor = 1000 / scale;
  return {
    size: scale2(subtract2(max, min), factor),
    items: items.map((item) => placeItem(item, { factor, angle: 0, shift: scale2(min, -factor) })),
  };
}
