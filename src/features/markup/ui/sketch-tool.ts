import { batch, signal } from '@preact/signals-core';
import { simplifyPath } from '../../../geometry/math/measures';
import { fromPlane, type PlaneFrame, planeFrameOf, toPlane } from '../../../geometry/math/plane';
import { distanceToPlane, pointOnRay } from '../../../geometry/math/ray';
import { distance, roundToNanometre, type Vec2, type Vec3 } from '../../../geometry/math/vector';
import type { Handle } from '../../../interaction/manipulation/handle';
import { facingFrame, pixelSizeAt } from '../../../interaction/navigation/viewpoint';
import type { Pointer } from '../../../interaction/pointer';
import { type Hit, raycast } from '../../../interaction/raycast';
import type { Tool, ToolFeedback, ToolGesture } from '../../../interaction/tool';
import type { Workspace } from '../../../interaction/workspace';
import { kindsIn } from '../../../registry/kinds';
import * as SKETCH_KINDS from '../kinds';
import { MOST_POINTS, SHORTEST_SEGMENT } from '../markup';
import { INK_COLORS, sketchMarkup, type SketchRecord } from '../sketch';

/** How far a pen's tip is ahead of the hand, in metres. */
const PEN_TIP = 0.04;
/** How far away a cursor draws over empty space, in metres. */
const OPEN_RANGE = 5;
/** These are in pixels of the interface. */
const PIXELS = { betweenPoints: 2, smoothing: 0.6, smallestSketch: 6 };

/** Every way of drawing, with the kind of sketch that it makes. */
export const SKETCH_MODES = kindsIn(SKETCH_KINDS).flatMap(([kind, { modes }]) =>
  modes.map((mode) => ({ ...mode, kind })),
);

/** Draws a sketch with one press, movement and release. */
export class SketchTool implements Tool {
  /** The name of one of `SKETCH_MODES`. */
  readonly mode = signal('surface');
  readonly color = signal(INK_COLORS.Red);
  private readonly draft = signal<SketchRecord | undefined>(undefined);

  constructor(private readonly workspace: Pick<Workspace, 'scene' | 'navigation' | 'commands'>) {}

  private get currentMode(): (typeof SKETCH_MODES)[number] | undefined {
    return SKETCH_MODES.find(({ name }) => name === this.mode.value);
  }

  hint(): string {
    return this.currentMode?.hint ?? '';
  }

  handles(): readonly Handle[] {
    return [];
  }

  feedback(pointer: Pointer | undefined): ToolFeedback {
    if (this.draft.value) return { draft: sketchMarkup(this.draft.value) };
    if (!pointer) return {};
    const point = this.tipOf(pointer) ?? this.hitBy(pointer)?.point;
    return { snap: point && { kind: 'face', point } };
  }

  click(): void {}

  beginGesture(first: Pointer): ToolGesture | undefined {
    const mode = this.currentMode;
    const hit = this.hitBy(first);
    if (!mode || (!hit && mode.drawsOn === 'model')) return undefined;
    const viewer = this.workspace.navigation.viewer.value;
    const range = hit?.along ?? distance(first.ray.origin, viewer.eye) + OPEN_RANGE * (viewer.scale ?? 1);
    // A cursor draws in the air a little in front of what it began on.
    const startRange = mode.drawsOn === 'air' && !viewer.orthographicDistance ? 0.9 * range : range;
    const start = this.tipOf(first) ?? pointOnRay(first.ray, startRange);
    const plane =
      mode.drawsOn === 'first face' && hit
        ? planeFrameOf({ origin: start, normal: hit.normal })
        : facingFrame(viewer, start);
    const pixel = pixelSizeAt(viewer, start);
    const smallest = PIXELS.smallestSketch * pixel;
    const spacing = Math.max(PIXELS.betweenPoints * pixel, 2 * SHORTEST_SEGMENT);
    const trail = [start];

    const pointFor = (pointer: Pointer): Vec3 | undefined => {
      if (mode.drawsOn === 'model') return this.hitBy(pointer)?.point;
      const preferred = mode.drawsOn === 'model or air' ? this.hitBy(pointer)?.point : this.tipOf(pointer);
      const along = distanceToPlane(pointer.ray, plane);
      const isInReach = along !== undefined && along <= 12 * range;
      return preferred ?? (isInReach ? pointOnRay(pointer.ray, along) : undefined);
    };

    const move = (pointer: Pointer) => {
      const point = pointFor(pointer);
      if (!point || trail.length >= MOST_POINTS) return;
      if (mode.keeps !== 'path') trail[1] = point;
      else if (distance(point, trail.at(-1) ?? start) > spacing) trail.push(point);
      const points = mode.keeps === 'rectangle' ? rectangleTo(plane, point, smallest) : [...trail];
      const isVisible = points.some((each) => distance(each, start) > smallest);
      this.draft.value = isVisible
        ? { type: 'sketch', kind: mode.kind, points, color: this.color.value, id: '', created: 0 }
        : undefined;
    };

    const cancel = () => {
      this.draft.value = undefined;
    };

    const end = () => {
      const draft = this.draft.value;
      cancel();
      if (!draft) return true;
      const points =
        mode.keeps === 'path' ? simplifyPath(draft.points, PIXELS.smoothing * pixel) : draft.points;
      this.workspace.commands.run({
        type: 'sketch',
        kind: draft.kind,
        color: draft.color,
        points: points.map(roundToNanometre),
      });
      return true;
    };

    return { move, cancel, end: () => batch(end) };
  }

  escape(): boolean {
    return false;
  }

  private hitBy({ ray }: Pointer): Hit | undefined {
    return raycast(this.workspace.scene.committed.value, ray);
  }

  /** Where a hand's pen is, while it draws in the air. */
  private tipOf({ ray, grip }: Pointer): Vec3 | undefined {
    if (!grip || this.currentMode?.drawsOn !== 'air') return undefined;
    return pointOnRay(ray, PEN_TIP * (this.workspace.navigation.viewer.value.scale ?? 1));
  }
}

/** Gives the corners of a rectangle from the plane's origin, or none while it is too narrow. */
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
