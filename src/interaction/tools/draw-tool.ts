import { batch, signal } from '@preact/signals-core';
import { simplified } from '../../geometry/measures';
import { frameOf, fromPlane, toPlane, type PlaneFrame } from '../../geometry/plane';
import { distanceToPlane, pointOnRay, type Ray } from '../../geometry/ray';
import { distance, tidy, type Vec2, type Vec3 } from '../../geometry/vector';
import { INK_COLORS, SHORTEST_MEASUREMENT } from '../../review/markup-changes';
import { MOST_POINTS, type Markup } from '../../review/markups';
import type { Handle } from '../manipulation/handle';
import { pick } from '../picking';
import type { Pointer } from '../pointer';
import { facingFrame, pixelAt } from '../viewer';
import type { Workspace } from '../workspace';
import type { Feedback, Stroke, Tool } from './tool';

const HINTS = {
  surface: 'Hold and draw on the model.',
  space: 'Hold and draw in the air.',
  arrow: 'Hold, and draw from the arrow’s tail to its head.',
  cloud: 'Hold, and draw from one corner of the cloud to the opposite one.',
};
/** Where a pen's tip is ahead of the hand, and how far off a cursor draws over empty space, in metres. */
const PEN_TIP = 0.04;
const OPEN_RANGE = 5;
/** In pixels of the interface. */
const SPACING = 2;
/** In pixels of the interface. */
const SMOOTHING = 0.6;
/** In pixels of the interface. */
const SMALLEST = 6;

type Sketched = Extract<Markup, { type: 'sketch' }>;

/** Freehand strokes, arrows and clouds. Each is one press, movement and release. */
export class DrawTool implements Tool {
  readonly kind = signal<keyof typeof HINTS>('surface');
  readonly color = signal(INK_COLORS.Red);
  private readonly draft = signal<Sketched | undefined>(undefined);

  constructor(private readonly workspace: Workspace) {}

  hint(): string {
    return HINTS[this.kind.value];
  }

  handles(): readonly Handle[] {
    return [];
  }

  feedback(pointer: Pointer | undefined): Feedback {
    if (this.draft.value || !pointer) return { draft: this.draft.value };
    const point = this.tipOf(pointer) ?? pick(this.workspace.committed.value, pointer.ray)?.point;
    return { snap: point && { kind: 'face', point } };
  }

  click(): void {}

  stroke(first: Pointer): Stroke | undefined {
    const { committed, viewer } = this.workspace;
    const kind = this.kind.value;
    const hitBy = (ray: Ray) => pick(committed.value, ray);
    const hit = hitBy(first.ray);
    if (!hit && kind === 'surface') return undefined;
    const range =
      hit?.along ?? distance(first.ray.origin, viewer.value.eye) + OPEN_RANGE * (viewer.value.scale ?? 1);
    // A cursor draws in the air a little before what it began on.
    const start =
      this.tipOf(first) ??
      pointOnRay(first.ray, kind === 'space' && !viewer.value.flatRange ? 0.9 * range : range);
    const sheet =
      kind === 'cloud' && hit
        ? frameOf({ origin: start, normal: hit.normal })
        : facingFrame(viewer.value, start);
    const pixel = pixelAt(viewer.value, start);
    const trail = [start];
    const move = (pointer: Pointer) => {
      const along = distanceToPlane(pointer.ray, sheet);
      const onSheet = along === undefined || along > 12 * range ? undefined : pointOnRay(pointer.ray, along);
      const onModel = () => hitBy(pointer.ray)?.point;
      const point =
        kind === 'surface'
          ? onModel()
          : kind === 'arrow'
            ? (onModel() ?? onSheet)
            : (this.tipOf(pointer) ?? onSheet);
      if (!point || trail.length >= MOST_POINTS) return;
      if (kind === 'arrow' || kind === 'cloud') trail[1] = point;
      else if (distance(point, trail.at(-1)!) > Math.max(SPACING * pixel, 2 * SHORTEST_MEASUREMENT))
        trail.push(point);
      const points = kind === 'cloud' ? rectangleTo(sheet, point, SMALLEST * pixel) : [...trail];
      const isVisible = points.some((each) => distance(each, start) > SMALLEST * pixel);
      const drawn = kind === 'arrow' || kind === 'cloud' ? kind : 'stroke';
      this.draft.value = isVisible
        ? { type: 'sketch', kind: drawn, points, color: this.color.value, id: '', created: 0 }
        : undefined;
    };
    const cancel = () => void (this.draft.value = undefined);
    const end = () => {
      const draft = this.draft.value;
      cancel();
      const points = draft?.kind === 'stroke' ? simplified(draft.points, SMOOTHING * pixel) : draft?.points;
      if (draft && points)
        this.workspace.run({
          type: 'sketch',
          kind: draft.kind,
          color: draft.color,
          points: points.map(tidy),
        });
      return true;
    };
    return { move, cancel, end: () => batch(end) };
  }

  escape(): boolean {
    return false;
  }

  private tipOf({ ray, grip }: Pointer): Vec3 | undefined {
    return grip && this.kind.value === 'space'
      ? pointOnRay(ray, PEN_TIP * (this.workspace.viewer.value.scale ?? 1))
      : undefined;
  }
}

/** Empty while it is too narrow to be one. */
function rectangleTo(sheet: PlaneFrame, corner: Vec3, narrowest: number): Vec3[] {
  const [x, y] = toPlane(sheet, corner);
  const corners: Vec2[] = [
    [0, 0],
    [x, 0],
    [x, y],
    [0, y],
  ];
  return Math.min(Math.abs(x), Math.abs(y)) < narrowest ? [] : corners.map((at) => fromPlane(sheet, at));
}
