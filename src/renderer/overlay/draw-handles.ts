import { type Plane, planeFrameOf } from '../../geometry/math/plane';
import { addScaled, lerp, scale, UP, type Vec2 } from '../../geometry/math/vector';
import { rgba, type Rgba } from '../../ifc/body';
import type { Handle } from '../../interaction/manipulation/handle';
import { type HandleShape, handleShapeOf } from '../../interaction/manipulation/handle-shape';
import { MODEL_COLORS } from '../../ui/theme';
import { drawMarker } from './draw-tool-feedback';
import type { OverlayBuilder } from './overlay-builder';

const HALO = rgba(MODEL_COLORS.halo, 0.9);
const DARK = rgba(MODEL_COLORS.text);
/** Broad handles are drawn first, so that no slim one disappears under them. The active one is drawn last. */
const DRAW_ORDER: Partial<Record<Handle['style'], number>> = { border: 0, halo: 1, square: 2, ring: 3 };
const SLIM_ORDER = 4;
const ACTIVE_ORDER = 5;
/** The active handle is drawn this many times as large. */
const ACTIVE_SCALE = 1.2;

type ShapeOfKind<Kind> = Extract<HandleShape, { kind: Kind }>;

interface HandleAppearance {
  readonly color: Rgba;
  /** The colour of the rim that sets a solid part off from the model. */
  readonly rimColor: Rgba;
  readonly sizeFactor: number;
}

export function drawHandles(
  builder: OverlayBuilder,
  handles: readonly Handle[],
  activeId: string | undefined,
): void {
  const orderOf = ({ id, style }: Handle) =>
    id === activeId ? ACTIVE_ORDER : (DRAW_ORDER[style] ?? SLIM_ORDER);
  for (const handle of handles.toSorted((a, b) => orderOf(a) - orderOf(b)))
    drawHandle(builder, handle, handle.id === activeId);
  const [first] = handles;
  const marksOrigin = first?.style === 'halo' || (first?.style === 'arrow' && first.colorName === 'accent');
  if (marksOrigin) drawMarker(builder, first.origin, 3, HALO);
}

export function drawHandle(builder: OverlayBuilder, handle: Handle, isActive: boolean): void {
  const shape = handleShapeOf(handle, builder.viewer);
  if (!shape) return;
  const style: HandleAppearance = {
    color: rgba(MODEL_COLORS[isActive ? 'highlight' : handle.colorName]),
    rimColor: handle.colorName === 'halo' ? DARK : HALO,
    sizeFactor: isActive ? ACTIVE_SCALE : 1,
  };
  switch (shape.kind) {
    case 'square':
      return drawSquare(builder, shape, style.color, isActive ? 0.7 : 0.45);
    case 'shaft':
      return drawShaft(builder, handle, shape, style);
    case 'ring':
      return drawRing(builder, handle, shape, style);
    case 'spot':
      return drawSpot(builder, handle, shape, style);
  }
}

function drawSquare(
  builder: OverlayBuilder,
  { corner, axes, size }: ShapeOfKind<'square'>,
  color: Rgba,
  fillOpacity: number,
): void {
  const cornerAt = (u: number, v: number) => addScaled(addScaled(corner, axes[0], u), axes[1], v);
  const corners = [corner, cornerAt(size, 0), cornerAt(size, size), cornerAt(0, size)];
  builder.fill(corners, [color[0], color[1], color[2], fillOpacity]);
  builder.path(corners, 1.5, color, true);
}

/** Gives the share of a shaft's length at which its head starts. */
function neckShareOf({ style }: Handle): number {
  if (style === 'arrow') return 0.74;
  return style === 'knob' ? 0.95 : 0.55;
}

function drawShaft(
  builder: OverlayBuilder,
  handle: Handle,
  { shaft, pixel }: ShapeOfKind<'shaft'>,
  style: HandleAppearance,
): void {
  const { color, sizeFactor } = style;
  const [from, tip] = shaft;
  const neck = lerp(from, tip, neckShareOf(handle));
  const start = handle.style === 'stub' ? handle.origin : from;
  builder.line(start, neck, 3.5 * sizeFactor + 2, HALO);
  builder.line(start, neck, 3.5 * sizeFactor, color);
  if (handle.style === 'knob') {
    drawBox(
      builder,
      { origin: neck, normal: handle.axes[0] },
      [5.5 * sizeFactor, 5.5 * sizeFactor],
      pixel,
      style,
    );
  } else {
    const headRadius = handle.style === 'stub' ? 6.5 : 7.5;
    builder.cone(neck, tip, headRadius * sizeFactor * pixel, color);
  }
}

function drawRing(
  builder: OverlayBuilder,
  { style }: Handle,
  { arcs }: ShapeOfKind<'ring'>,
  { color, sizeFactor }: HandleAppearance,
): void {
  const width = (style === 'halo' ? 2 : 3.2) * sizeFactor;
  const rimColor = style === 'halo' ? rgba(MODEL_COLORS.text, 0.45) : HALO;
  for (const arc of arcs) builder.line(...arc, width + 2, rimColor);
  for (const arc of arcs) builder.line(...arc, width, color);
}

function drawSpot(
  builder: OverlayBuilder,
  handle: Handle,
  { at, radius, pixel }: ShapeOfKind<'spot'>,
  style: HandleAppearance,
): void {
  const halfSide = 6.5 * style.sizeFactor;
  if (handle.style === 'pad') {
    drawBox(builder, { origin: at, normal: handle.axes[0] }, [halfSide, 2.5], pixel, style);
  } else if (handle.style === 'cube') {
    drawBox(builder, { origin: at, normal: UP }, [halfSide, halfSide], pixel, style);
  } else {
    const dotRadius = (radius / pixel - 1) * style.sizeFactor;
    builder.dot(at, dotRadius + 1.5, style.rimColor);
    builder.dot(at, dotRadius, style.color);
  }
}

/** Draws a box with a rim, about a plane's origin. Its sizes are in pixels, each of `pixel` metres. */
function drawBox(
  builder: OverlayBuilder,
  plane: Plane,
  [halfSide, halfDepth]: Vec2,
  pixel: number,
  style: HandleAppearance,
): void {
  const { right, up } = planeFrameOf(plane);
  const halfAxes = (rim: number) =>
    [
      scale(right, (halfSide + rim) * pixel),
      scale(up, (halfSide + rim) * pixel),
      scale(plane.normal, (halfDepth + rim) * pixel),
    ] as const;
  builder.box(plane.origin, halfAxes(1.2), style.rimColor);
  builder.box(plane.origin, halfAxes(0), style.color);
}
