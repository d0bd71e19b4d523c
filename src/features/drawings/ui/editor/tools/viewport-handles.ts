import { fromPlane } from '../../../../../geometry/math/plane';
import {
  type Rect,
  rectCentre,
  rectContains,
  rectCorners,
  rectSize,
} from '../../../../../geometry/math/rect';
import { roundToNanometre, type Vec2 } from '../../../../../geometry/math/vector';
import { add2, scale2, subtract2 } from '../../../../../geometry/math/vector2';
import type { Handle } from '../../../../../interaction/manipulation/handle';
import type { ReviewCommand } from '../../../../../review/commands';
import type { Viewport } from '../../../records';
import { frameOfDrawing } from '../../../view-volume';
import { cropOf } from '../../../viewports';
import type { DrawingEditor, PlacedDrawing } from '../drawing-editor';
import { paperHandle } from './paper-handle';

/** A viewport is never smaller than this on paper, in millimetres. */
const SMALLEST_VIEWPORT = 10;

/** The resizing handles by compass point. On each axis -1 drags the low edge, 1 the high edge, and 0 neither. */
const RESIZE_SIDES = {
  sw: [-1, -1],
  w: [-1, 0],
  nw: [-1, 1],
  s: [0, -1],
  n: [0, 1],
  se: [1, -1],
  e: [1, 0],
  ne: [1, 1],
} satisfies Record<string, Vec2>;

/** Drags the edges that `side` names, but no nearer than `smallest` to the opposite edges. */
function resized({ min, max }: Rect, side: Vec2, shift: Vec2, smallest: number): Rect {
  const low = (axis: 0 | 1) =>
    side[axis] < 0 ? Math.min(min[axis] + shift[axis], max[axis] - smallest) : min[axis];
  const high = (axis: 0 | 1) =>
    side[axis] > 0 ? Math.max(max[axis] + shift[axis], min[axis] + smallest) : max[axis];
  return { min: [low(0), low(1)], max: [high(0), high(1)] };
}

/** The border moves a viewport, over its drawing or over the sheets. Eight handles resize it. */
export function viewportHandles(
  viewport: Viewport,
  placed: PlacedDrawing,
  editor: Pick<DrawingEditor, 'laidOutSheets' | 'sheetRectOf'>,
): Handle[] {
  const { id, scale, width, height } = viewport;
  const { drawing, surface } = placed;
  const laidOutSheets = editor.laidOutSheets.value;
  const sheetRect = editor.sheetRectOf(viewport);
  const middleOnSheet = viewport.at ?? scale2(sheetRect ? rectSize(sheetRect) : [0, 0], 0.5);
  const crop = cropOf(viewport, drawing);
  const toMillimetres = (shift: Vec2) => scale2(shift, 1000 / scale);

  function cropCommand(rect: Rect) {
    const [newWidth, newHeight] = rectSize(rect);
    const centre = roundToNanometre(fromPlane(frameOfDrawing(drawing), rectCentre(rect)));
    return { type: 'viewport', id, centre, width: newWidth, height: newHeight } as const;
  }

  function moveCommand(shift: Vec2): ReviewCommand {
    if (!sheetRect) return cropCommand({ min: add2(crop.min, shift), max: add2(crop.max, shift) });
    const middle = add2(add2(sheetRect.min, middleOnSheet), toMillimetres(shift));
    const target = laidOutSheets.find(({ rect }) => rectContains(rect, middle));
    return {
      type: 'viewport',
      id,
      sheet: target?.sheet.id,
      at: subtract2(middle, (target?.rect ?? sheetRect).min),
    };
  }

  function resizeCommand(side: Vec2, shift: Vec2): ReviewCommand {
    const rect = resized(crop, side, shift, (SMALLEST_VIEWPORT * scale) / 1000);
    // The middle follows the crop's, so that what the viewport shows stays where it is on the paper.
    const at = add2(middleOnSheet, toMillimetres(subtract2(rectCentre(rect), rectCentre(crop))));
    return { ...cropCommand(rect), at: viewport.sheet ? at : undefined };
  }

  const border: Handle = {
    ...paperHandle('border', rectCentre(crop), placed, moveCommand),
    style: 'border',
    outline: rectCorners(crop).map((corner) => surface.toProject(corner)),
  };
  const resizers = Object.entries(RESIZE_SIDES).map(([name, side]) => {
    const at = add2(rectCentre(crop), [(side[0] * width) / 2, (side[1] * height) / 2]);
    return paperHandle(`size-${name}`, at, placed, (shift) => resizeCommand(side, shift));
  });
  return [border, ...resizers];
}
