import { fromPlane, type PlaneFrame, toPlane } from '../../src/geometry/math/plane';
import { distanceToPlane, pointOnRay, type Ray } from '../../src/geometry/math/ray';
import { distance, dot, UP, type Vec2, type Vec3 } from '../../src/geometry/math/vector';
import { facingFrame } from '../../src/interaction/navigation/viewpoint';
import { rgba } from '../../src/renderer/colors';
import type { RenderView } from '../../src/renderer/gpu/program';
import { Sketch } from '../../src/renderer/overlay/sketch';
import { SketchBuffer } from '../../src/renderer/overlay/sketch-buffer';
import type { Renderer } from '../../src/renderer/renderer';
import { PLAN_SIZE } from '../../src/ui/panel';
import type { Theme } from '../../src/ui/theme';
import type { PlayArea } from '../locomotion/play-area';
import type { WindowLayout } from './layout';
import type { Wrap } from './strips';
import { PanelSurface } from './surface';
import { type Area, contains, PANEL, type Widget } from './widgets';

/** A window has its own size at this distance, in metres. Further off it grows, and so looks the same. */
const READING_RANGE = 0.55;

/** Where a window is in the room. */
export interface Hanging {
  readonly frame: PlaneFrame;
  readonly metresPerPixel: number;
}

export interface WindowHit {
  /** In real metres. */
  readonly along: number;
  /** In the window's pixels. */
  readonly at: Vec2;
  readonly widget: Widget | undefined;
}

/** One flat picture of a layout, hanging in the room. It goes along with every teleport. */
export class PanelWindow<Shown extends WindowLayout = WindowLayout> {
  /** Undefined while it is away. */
  hanging: Hanging | undefined;
  readonly layout: Shown;
  private readonly surface: PanelSurface;
  private readonly quad: SketchBuffer;
  private painted: { widgets: readonly Widget[]; theme: Theme } | undefined;

  constructor(
    private readonly renderer: Renderer,
    private readonly area: PlayArea,
    layOut: (wrap: Wrap) => Shown,
  ) {
    this.layout = layOut(PanelSurface.wrap);
    this.surface = new PanelSurface(renderer, this.layout.height);
    this.quad = new SketchBuffer(renderer);
  }

  /** With its middle at a point of the room, facing the person. */
  hangAt(middle: Vec3, enlarged = 1): void {
    const { origin: eye, direction: forward } = this.area.head;
    const frame = facingFrame({ eye, forward, up: UP, pixel: 0, isImmersed: true }, middle);
    this.hanging = {
      frame,
      metresPerPixel:
        (PANEL.metres / PANEL.width) * Math.max(enlarged, distance(eye, middle) / READING_RANGE),
    };
  }

  /** @param ray in the room */
  hit(ray: Ray): WindowHit | undefined {
    if (!this.hanging || dot(ray.direction, this.hanging.frame.normal) >= 0) return undefined;
    const { frame, metresPerPixel } = this.hanging;
    const along = distanceToPlane(ray, frame);
    if (along === undefined) return undefined;
    const [x, y] = toPlane(frame, pointOnRay(ray, along));
    const at: Vec2 = [PANEL.width / 2 + x / metresPerPixel, this.layout.height / 2 - y / metresPerPixel];
    const widget = this.painted?.widgets.find(
      (each) => (each.action ?? each.plan ?? each.isHandle) && contains(each, ...at),
    );
    return contains(this.whole, ...at) ? { along, at, widget } : undefined;
  }

  /** Clockwise from the top left, in project coordinates. */
  cornersOf({ x, y, width, height }: Area): Vec3[] {
    const corners: Vec2[] = [
      [x, y],
      [x + width, y],
      [x + width, y + height],
      [x, y + height],
    ];
    return corners.map((corner) => this.pointAt(corner));
  }

  /** What changes often goes into `marks`, over the texture, which then need not be painted and sent again. */
  paint(theme: Theme, marks: Sketch, hovered: readonly Widget[]): void {
    const widgets = this.layout.widgets.value;
    if (widgets !== this.painted?.widgets || theme !== this.painted.theme) this.surface.paint(widgets, theme);
    this.painted = { widgets, theme };
    const quad = new Sketch(marks.viewer, this.renderer.space.origin.value);
    quad.fill(
      this.cornersOf(this.whole),
      [1, 1, 1, 1],
      [
        [0, 1],
        [1, 1],
        [1, 0],
        [0, 0],
      ],
    );
    this.quad.set(quad);
    for (const widget of hovered)
      if (!widget.action?.unavailable) marks.path(this.cornersOf(widget), 2, rgba(theme.accent), true);
    for (const { plan, x, y, width } of widgets) {
      if (!plan) continue;
      const { at, heading } = plan.here();
      const share = width / PLAN_SIZE[0];
      const towards = (turn: number, reach: number) =>
        this.pointAt([
          x + share * at[0] - reach * Math.sin(heading + turn),
          y + share * at[1] - reach * Math.cos(heading + turn),
        ]);
      marks.fill(
        [towards(0, 0), ...[-0.55, -0.2, 0.2, 0.55].map((turn) => towards(turn, 70))],
        rgba(theme.accent, 0.35),
      );
      marks.dot(towards(0, 0), 6, rgba(theme.raised));
      marks.dot(towards(0, 0), 4.5, rgba(theme.accent));
    }
  }

  draw(view: RenderView): void {
    this.quad.draw(view, 'front', 1, this.surface.texture);
  }

  dispose(): void {
    for (const part of [this.surface.texture, this.quad]) part.dispose();
  }

  private get whole(): Area {
    return { x: 0, y: 0, width: PANEL.width, height: this.layout.height };
  }

  private pointAt([x, y]: Vec2): Vec3 {
    const { frame, metresPerPixel } = this.hanging!;
    return this.area.toProject(
      fromPlane(frame, [
        (x - PANEL.width / 2) * metresPerPixel,
        (this.layout.height / 2 - y) * metresPerPixel,
      ]),
    );
  }
}
