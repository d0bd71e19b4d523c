import { Matrix } from '@babylonjs/core/Maths/math.vector';
import { fromPlane, type PlaneFrame, toPlane } from '../../src/geometry/math/plane';
import { distanceToPlane, pointOnRay, type Ray } from '../../src/geometry/math/ray';
import { distance, dot, scale, subtract, UP, type Vec2, type Vec3 } from '../../src/geometry/math/vector';
import { rgba } from '../../src/ifc/body';
import { facingFrame } from '../../src/interaction/navigation/viewpoint';
import type { RenderView } from '../../src/renderer/gpu/program';
import type { OverlayBuilder } from '../../src/renderer/overlay/overlay-builder';
import type { Renderer } from '../../src/renderer/renderer';
import { PLAN_SIZE, type PlanRow } from '../../src/ui/panel';
import type { Theme } from '../../src/ui/theme';
import type { PlayArea } from '../locomotion/play-area';
import type { PanelLayout, WindowLayout } from '../panel/layout';
import { PanelSurface } from '../panel/surface';
import { containsPixel, PANEL, type PixelRect, type Widget } from '../panel/widgets';

/** A window has its own size at this distance, in metres. Further off it grows, and so looks the same. */
const READING_DISTANCE = 0.55;
/** The arc of the view cone on a plan passes through these angles, in radians. */
const VIEW_CONE_ANGLES = [-0.55, -0.2, 0.2, 0.55];
/** In pixels. */
const VIEW_CONE_RADIUS = 70;

/** Where a window is in tracking space. */
export interface WindowPose {
  readonly frame: PlaneFrame;
  readonly metresPerPixel: number;
}

export interface WindowHit {
  readonly window: PanelWindow;
  /** In real metres. */
  readonly distance: number;
  /** In the window's pixels. */
  readonly at: Vec2;
  readonly widget: Widget | undefined;
}

const isInteractive = (widget: Widget) => widget.action ?? widget.plan ?? widget.isTitleBar;

/** A quad that shows a layout. It is fixed in tracking space, and so goes along with every teleport. */
export class PanelWindow<Content extends WindowLayout = WindowLayout> {
  /** It is undefined while the window is hidden. */
  pose: WindowPose | undefined;
  private readonly surface: PanelSurface;
  private pixelsToLocal = Matrix.Identity();
  private widgets: readonly Widget[] = [];

  constructor(
    private readonly renderer: Renderer,
    private readonly playArea: PlayArea,
    readonly layout: Content,
  ) {
    this.surface = new PanelSurface(renderer, layout.height);
  }

  get isShown(): boolean {
    return this.pose !== undefined;
  }

  /** Shows the window with its centre at a point of tracking space, facing the person. */
  showAt(centre: Vec3, leastScale = 1): void {
    const { origin: eye, direction: forward } = this.playArea.head;
    const frame = facingFrame({ eye, forward, up: UP, pixelAngle: 0, isImmersed: true }, centre);
    const size = Math.max(leastScale, distance(eye, centre) / READING_DISTANCE);
    this.pose = { frame, metresPerPixel: (PANEL.widthInMetres / PANEL.width) * size };
  }

  hide(): void {
    this.pose = undefined;
  }

  /** Gives how far the window's centre is from a point of tracking space. A hidden window is infinitely far. */
  distanceTo(point: Vec3): number {
    return this.pose ? distance(this.pose.frame.origin, point) : Infinity;
  }

  /** Casts a ray of tracking space at the window's front. */
  raycast(ray: Ray): WindowHit | undefined {
    if (!this.pose || dot(ray.direction, this.pose.frame.normal) >= 0) return undefined;
    const { frame, metresPerPixel } = this.pose;
    const hitDistance = distanceToPlane(ray, frame);
    if (hitDistance === undefined) return undefined;
    const [x, y] = toPlane(frame, pointOnRay(ray, hitDistance));
    const at: Vec2 = [PANEL.width / 2 + x / metresPerPixel, this.layout.height / 2 - y / metresPerPixel];
    if (!containsPixel(this.bounds, at)) return undefined;
    const widget = this.widgets.find((each) => isInteractive(each) && containsPixel(each, at));
    return { window: this, distance: hitDistance, at, widget };
  }

  /** Gives a rectangle's corners in project coordinates, clockwise from the top left. A hidden window gives none. */
  cornersOf({ x, y, width, height }: PixelRect): Vec3[] {
    const pose = this.pose;
    if (!pose) return [];
    const corners: Vec2[] = [
      [x, y],
      [x + width, y],
      [x + width, y + height],
      [x, y + height],
    ];
    return corners.map((corner) => this.pixelToProject(pose, corner));
  }

  /** What changes often is sketched in `overlay`, so that nothing need be painted and uploaded again. */
  paint(theme: Theme, overlay: OverlayBuilder, hovered: readonly Widget[]): void {
    const pose = this.pose;
    if (!pose) return;
    const widgets = this.layout.widgets.value;
    this.widgets = widgets;
    this.surface.update(widgets, theme, overlay.viewer);
    this.pixelsToLocal = this.matrixFor(pose);

    for (const widget of hovered)
      if (!widget.action?.unavailable) overlay.path(this.cornersOf(widget), 2, rgba(theme.accent), true);
    for (const widget of widgets)
      if (widget.plan) this.sketchViewCone(overlay, pose, widget, widget.plan, theme);
  }

  draw(view: RenderView): void {
    this.surface.draw(view, this.pixelsToLocal);
  }

  dispose(): void {
    this.surface.dispose();
  }

  private get bounds(): PixelRect {
    return { x: 0, y: 0, width: PANEL.width, height: this.layout.height };
  }

  /** Marks on a plan where the person is, and which way they look. */
  private sketchViewCone(
    overlay: OverlayBuilder,
    pose: WindowPose,
    rect: PixelRect,
    plan: PlanRow,
    theme: Theme,
  ): void {
    const { at, heading } = plan.here();
    const planScale = rect.width / PLAN_SIZE[0];
    const x = rect.x + planScale * at[0];
    const y = rect.y + planScale * at[1];
    const apex = this.pixelToProject(pose, [x, y]);
    const arc = VIEW_CONE_ANGLES.map((angle) =>
      this.pixelToProject(pose, [
        x - VIEW_CONE_RADIUS * Math.sin(heading + angle),
        y - VIEW_CONE_RADIUS * Math.cos(heading + angle),
      ]),
    );
    overlay.fill([apex, ...arc], rgba(theme.accent, 0.35));
    overlay.dot(apex, 6, rgba(theme.raised));
    overlay.dot(apex, 4.5, rgba(theme.accent));
  }

  private matrixFor(pose: WindowPose): Matrix {
    const localAt = (pixel: Vec2) => this.renderer.floatingOrigin.toLocal(this.pixelToProject(pose, pixel));
    const topLeft = localAt([0, 0]);
    // Far from the project's origin, one pixel is too short a step to measure.
    const stepTo = (pixel: Vec2) => scale(subtract(localAt(pixel), topLeft), 1 / PANEL.width);
    const right = stepTo([PANEL.width, 0]);
    const down = stepTo([0, PANEL.width]);
    return Matrix.FromValues(...right, 0, ...down, 0, 0, 0, 1, 0, ...topLeft, 1);
  }

  private pixelToProject({ frame, metresPerPixel }: WindowPose, [x, y]: Vec2): Vec3 {
    const right = (x - PANEL.width / 2) * metresPerPixel;
    const up = (this.layout.height / 2 - y) * metresPerPixel;
    return this.playArea.toProject(fromPlane(frame, [right, up]));
  }
}

/** A window with a header, which can show any page of the menu. */
export type PageWindow = PanelWindow<PanelLayout>;
