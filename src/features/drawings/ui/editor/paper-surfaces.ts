import { PaperSurface } from '../../../../formats/plot/paper-surface';
import { type Box, boxCentre, isEmptyBox } from '../../../../geometry/math/box';
import { fromPlane, planeFrameOf } from '../../../../geometry/math/plane';
import { type Rect, rectCentre, rectSize } from '../../../../geometry/math/rect';
import { addScaled, normalize, UP, Y_AXIS, ZERO } from '../../../../geometry/math/vector';
import { scale2 } from '../../../../geometry/math/vector2';
import { facingFrame, type Viewpoint } from '../../../../interaction/navigation/viewpoint';
import type { Drawing } from '../../records';
import { frameOfDrawing, rectOfDrawing } from '../../view-volume';

// These are the places where paper can be shown. The units of each surface are millimetres of paper.

/** On the screen's paper a millimetre is this many metres, so that the camera works as it does on a building. */
const METRES_PER_MILLIMETRE = 0.1;
/** Where the easel's middle is from the eye, and the largest page that it holds before zooming, in real metres. */
const EASEL = { ahead: 1.2, below: 0.2, width: 1.3, height: 0.95 };

/** The paper lies on the drawing's own plane, at the model's size. */
export function surfaceInModel(drawing: Drawing): PaperSurface {
  const frame = frameOfDrawing(drawing);
  const lowerLeft = fromPlane(frame, rectOfDrawing(drawing).min);
  return new PaperSurface({ ...frame, origin: lowerLeft }, drawing.scale / 1000);
}

/** The paper lies level in the middle of the site, for the page's camera to look down on. */
export function surfaceOnScreen(site: Box): PaperSurface {
  const origin = isEmptyBox(site) ? ZERO : boxCentre(site);
  return new PaperSurface(planeFrameOf({ origin, normal: UP }), METRES_PER_MILLIMETRE);
}

/** The paper stands before a person in a headset, with one page in the middle of the easel. */
export function surfaceOnEasel(viewer: Viewpoint, page: Rect, zoom: number): PaperSurface {
  const [width, height] = rectSize(page);
  const viewerScale = viewer.scale ?? 1;
  const metresPerMillimetre = viewerScale * zoom * Math.min(EASEL.width / width, EASEL.height / height);
  const [x, y] = viewer.forward;
  const ahead = Math.hypot(x, y) > 0 ? normalize([x, y, 0]) : Y_AXIS;
  const atEyeLevel = addScaled(viewer.eye, ahead, EASEL.ahead * viewerScale);
  const frame = facingFrame(viewer, addScaled(atEyeLevel, UP, -EASEL.below * viewerScale));
  const origin = fromPlane(frame, scale2(rectCentre(page), -metresPerMillimetre));
  return new PaperSurface({ ...frame, origin }, metresPerMillimetre);
}
