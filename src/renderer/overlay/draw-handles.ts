import { pointOutOf } from '../../geometry/math/axes';
import { frameOf, fromPlane } from '../../geometry/math/plane';
import { rotation } from '../../geometry/math/transform';
import {
  add,
  addScaled,
  dot,
  length,
  lerp,
  negate,
  normalize,
  scale,
  subtract,
  type Vec3,
} from '../../geometry/math/vector';
import { formatClashes } from '../../interaction/manipulation/clashes';
import { amountOf, type Drag, formatAmount } from '../../interaction/manipulation/drag';
import type { Handle } from '../../interaction/manipulation/handle';
import { RING_RADII, shapeOf } from '../../interaction/manipulation/handle-shape';
import { facingFrame, pixelAt } from '../../interaction/navigation/viewpoint';
import { formatDegrees, formatOffset } from '../../model/text/format-quantity';
import type { Units } from '../../model/text/units';
import { MODEL_COLORS } from '../../ui/theme';
import { rgba } from '../colors';
import type { Label } from './labels';
import type { Sketch } from './sketch';
import { sketchMarker } from './tool-sketch';

const HALO = rgba(MODEL_COLORS.halo, 0.9);
const INK = rgba(MODEL_COLORS.ink);
/** Broad handles go first, so that no slim one disappears under them. */
const ORDER: Handle['look'][] = ['border', 'halo', 'square', 'ring'];

export function sketchHandles(
  sketch: Sketch,
  handles: readonly Handle[],
  activeId: string | undefined,
): void {
  const rank = ({ id, look }: Handle) =>
    id === activeId ? 9 : ORDER.includes(look) ? ORDER.indexOf(look) : 5;
  for (const handle of handles.toSorted((a, b) => rank(a) - rank(b)))
    sketchHandle(sketch, handle, handle.id === activeId);
  const [first] = handles;
  if (first?.look === 'halo' || (first?.look === 'arrow' && first.tint === 'accent'))
    sketchMarker(sketch, first.origin, 3, HALO);
}

function sketchHandle(sketch: Sketch, handle: Handle, isActive: boolean): void {
  const shape = shapeOf(handle, sketch.viewer);
  if (!shape) return;
  const hex = MODEL_COLORS[isActive ? 'highlight' : handle.tint];
  const tint = rgba(hex);
  const grown = isActive ? 1.2 : 1;
  const { pixel } = shape;
  const cube = (at: Vec3, normal: Vec3, [side, depth]: [number, number]) => {
    const { right, up } = frameOf({ origin: at, normal });
    const halves = (extra: number) =>
      [
        scale(right, (side + extra) * pixel),
        scale(up, (side + extra) * pixel),
        scale(normal, (depth + extra) * pixel),
      ] as const;
    sketch.box(at, halves(1.2), handle.tint === 'halo' ? INK : HALO);
    sketch.box(at, halves(0), tint);
  };
  switch (shape.kind) {
    case 'square': {
      const { corner, axes, size } = shape;
      const points = [0, 1, 3, 2].map((i) =>
        addScaled(addScaled(corner, axes[0], (i & 1) * size), axes[1], (i >> 1) * size),
      );
      sketch.fill(points, rgba(hex, isActive ? 0.7 : 0.45));
      return sketch.path(points, 1.5, tint, true);
    }
    case 'shaft': {
      const [from, tip] = shape.shaft;
      const neck = lerp(from, tip, handle.look === 'arrow' ? 0.74 : handle.look === 'knob' ? 0.95 : 0.55);
      const start = handle.look === 'stub' ? handle.origin : from;
      sketch.line(start, neck, 3.5 * grown + 2, HALO);
      sketch.line(start, neck, 3.5 * grown, tint);
      if (handle.look === 'knob') return cube(neck, handle.axes[0], [5.5 * grown, 5.5 * grown]);
      return sketch.cone(neck, tip, (handle.look === 'stub' ? 6.5 : 7.5) * grown * pixel, tint);
    }
    case 'ring': {
      const [width, edge] = handle.look === 'halo' ? [2, rgba(MODEL_COLORS.ink, 0.45)] : [3.2, HALO];
      for (const arc of shape.arcs) sketch.line(...arc, width * grown + 2, edge);
      for (const arc of shape.arcs) sketch.line(...arc, width * grown, tint);
      return;
    }
    case 'spot':
      if (handle.look === 'pad') return cube(shape.at, handle.axes[0], [6.5 * grown, 2.5]);
      if (handle.look === 'cube') return cube(shape.at, [0, 0, 1], [6.5 * grown, 6.5 * grown]);
      sketch.dot(shape.at, (shape.radius / pixel - 1) * grown + 1.5, handle.tint === 'halo' ? INK : HALO);
      return sketch.dot(shape.at, (shape.radius / pixel - 1) * grown, tint);
  }
}

/** The handle in the hand, the way that it has come, and how far that is. */
export function sketchDrag(sketch: Sketch, drag: Drag, units: Units): Label[] {
  const { handle, total, channel } = drag;
  const at = add(handle.origin, total.offset);
  const pixel = pixelAt(sketch.viewer, at);
  const isTurning = channel === 'rotate' || total.rotation.degrees !== 0;
  if (isTurning) sketchTurn(sketch, drag, at);
  if (length(total.offset) > 0) sketch.line(handle.origin, at, 1.5, INK);
  sketchMarker(sketch, handle.origin, 2.5, HALO);
  // A knob rides out with the stretch, as if it were on the element.
  const stretch = handle.look === 'knob' ? dot(total.scale, handle.stretches!) - 1 : 0;
  const ridden = addScaled(at, handle.axes[0], stretch * dot(subtract(drag.start, at), handle.axes[0]));
  if (stretch > 0) sketch.line(at, addScaled(ridden, handle.axes[0], 20 * pixel), 1.5, INK);
  sketchHandle(sketch, { ...handle, origin: ridden }, true);

  const { up } = facingFrame(sketch.viewer, at);
  const label = (text: string, style: Label['style'], pixelsBelow: number): Label[] =>
    text
      ? [{ text, style, at: addScaled(at, up, -pixelsBelow * pixel), towards: negate(up), opacity: 1 }]
      : [];
  return [
    ...label(handle.isPoint ? '' : textOf(drag, units), 'value', 16),
    ...label(formatClashes(drag.clashes), 'warning', 42),
  ];
}

function textOf(drag: Drag, units: Units): string {
  const { handle, total, channel } = drag;
  const amount = amountOf(drag);
  if (amount?.kind === 'angle') {
    const angle = formatDegrees(total.rotation.degrees);
    return length(total.offset) > 0 ? `${angle}, ${formatOffset(total.offset, units)}` : angle;
  }
  if (!amount || channel === 'translate' || channel === 'grab' || handle.look === 'dot')
    return formatOffset(total.offset, units);
  return handle.size ? `${amount.name} ${formatAmount(amount, units)}` : formatAmount(amount, units);
}

/** The whole ring, and the sector that has been swept. */
function sketchTurn(sketch: Sketch, { handle, total, start, channel }: Drag, centre: Vec3): void {
  const axis = channel === 'rotate' ? handle.axes[0] : total.rotation.axis;
  const { degrees } = total.rotation;
  const radius = RING_RADII[handle.look === 'halo' ? 'halo' : 'ring'] * pixelAt(sketch.viewer, centre);
  const frame = frameOf({ origin: centre, normal: axis });
  const arm = subtract(start, handle.origin);
  const spoke = normalize(addScaled(arm, axis, -dot(arm, axis)));
  const first = length(spoke) > 0 ? addScaled(centre, spoke, radius) : fromPlane(frame, [radius, 0]);
  const arc = (angle: number) => {
    const steps = Math.max(1, Math.ceil(Math.abs(angle) / 5));
    return Array.from({ length: steps + 1 }, (_, i) =>
      pointOutOf(rotation(centre, axis, (angle * i) / steps), first),
    );
  };
  const swept = arc(degrees % 360);
  sketch.path(arc(360), 1.5, rgba(MODEL_COLORS.highlight, 0.7));
  sketch.fill([centre, ...swept], rgba(MODEL_COLORS.highlight, 0.35));
  sketch.path([first, centre, swept.at(-1)!], 1.5, INK);
}
