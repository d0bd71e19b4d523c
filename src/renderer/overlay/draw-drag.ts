import { pointFromLocal } from '../../geometry/math/axes';
import { itemAt } from '../../geometry/math/lists';
import { fromPlane, planeFrameOf } from '../../geometry/math/plane';
import { rotation } from '../../geometry/math/transform';
import {
  add,
  addScaled,
  dot,
  length,
  negate,
  normalize,
  subtract,
  type Vec3,
} from '../../geometry/math/vector';
import { rgba } from '../../ifc/body';
import { formatClashes } from '../../interaction/manipulation/clashes';
import { type Drag, dragValueOf, formatDragValue } from '../../interaction/manipulation/drag';
import { RING_RADII } from '../../interaction/manipulation/handle-shape';
import { facingFrame, pixelSizeAt } from '../../interaction/navigation/viewpoint';
import { formatDegrees, formatOffset } from '../../model/text/format-quantity';
import type { Units } from '../../model/text/units';
import { MODEL_COLORS } from '../../ui/theme';
import { drawHandle } from './draw-handles';
import { drawMarker } from './draw-tool-feedback';
import type { Label } from './label-batch';
import type { OverlayBuilder } from './overlay-builder';

const HALO = rgba(MODEL_COLORS.halo, 0.9);
const DARK = rgba(MODEL_COLORS.text);
const DEGREES_PER_ARC_STEP = 5;

/** Draws the dragged handle and the way that it has come. Returns the labels that say how far that is. */
export function drawDrag(builder: OverlayBuilder, drag: Drag, units: Units): Label[] {
  const { handle, total, channel } = drag;
  const at = add(handle.origin, total.offset);
  const pixel = pixelSizeAt(builder.viewer, at);
  const isRotating = channel === 'rotate' || total.rotation.degrees !== 0;
  if (isRotating) drawRotation(builder, drag, at);
  if (length(total.offset) > 0) builder.line(handle.origin, at, 1.5, DARK);
  drawMarker(builder, handle.origin, 2.5, HALO);

  // A knob moves out with the stretch, as if it were on the element.
  const [axis] = handle.axes;
  const stretch = handle.style === 'knob' && handle.scaledAxes ? dot(total.scale, handle.scaledAxes) - 1 : 0;
  const stretchedOrigin = addScaled(at, axis, stretch * dot(subtract(drag.start, at), axis));
  if (stretch > 0) builder.line(at, addScaled(stretchedOrigin, axis, 20 * pixel), 1.5, DARK);
  drawHandle(builder, { ...handle, origin: stretchedOrigin }, true);

  const { up } = facingFrame(builder.viewer, at);
  function labelBelow(text: string, style: Label['style'], pixelsBelow: number): Label[] {
    if (!text) return [];
    return [{ text, style, at: addScaled(at, up, -pixelsBelow * pixel), towards: negate(up), opacity: 1 }];
  }
  return [
    ...labelBelow(handle.isPoint ? '' : formatDrag(drag, units), 'value', 16),
    ...labelBelow(formatClashes(drag.clashes), 'warning', 42),
  ];
}

function formatDrag(drag: Drag, units: Units): string {
  const { handle, total, channel } = drag;
  const amount = dragValueOf(drag);
  if (amount?.kind === 'angle') {
    const angle = formatDegrees(total.rotation.degrees);
    return length(total.offset) > 0 ? `${angle}, ${formatOffset(total.offset, units)}` : angle;
  }
  if (!amount || channel === 'translate' || channel === 'grab' || handle.style === 'dot')
    return formatOffset(total.offset, units);
  return handle.size ? `${amount.name} ${formatDragValue(amount, units)}` : formatDragValue(amount, units);
}

/** Draws the whole ring, and the sector that has been swept. */
function drawRotation(builder: OverlayBuilder, { handle, total, start, channel }: Drag, centre: Vec3): void {
  const axis = channel === 'rotate' ? handle.axes[0] : total.rotation.axis;
  const radius = RING_RADII[handle.style === 'halo' ? 'halo' : 'ring'] * pixelSizeAt(builder.viewer, centre);
  const frame = planeFrameOf({ origin: centre, normal: axis });
  const arm = subtract(start, handle.origin);
  const spoke = normalize(addScaled(arm, axis, -dot(arm, axis)));
  const arcStart = length(spoke) > 0 ? addScaled(centre, spoke, radius) : fromPlane(frame, [radius, 0]);
  function arcOf(degrees: number): Vec3[] {
    const steps = Math.max(1, Math.ceil(Math.abs(degrees) / DEGREES_PER_ARC_STEP));
    return Array.from({ length: steps + 1 }, (_, i) =>
      pointFromLocal(rotation(centre, axis, (degrees * i) / steps), arcStart),
    );
  }
  const swept = arcOf(total.rotation.degrees % 360);
  builder.path(arcOf(360), 1.5, rgba(MODEL_COLORS.highlight, 0.7));
  builder.fill([centre, ...swept], rgba(MODEL_COLORS.highlight, 0.35));
  builder.path([arcStart, centre, itemAt(swept, -1)], 1.5, DARK);
}
