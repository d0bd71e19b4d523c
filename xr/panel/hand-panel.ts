import type { ReadonlySignal } from '@preact/signals-core';
import { fromPlane, toPlane, type PlaneFrame } from '../../src/geometry/plane';
import { distanceToPlane, pointOnRay, type Ray } from '../../src/geometry/ray';
import { addScaled, dot, UP, type Vec2, type Vec3 } from '../../src/geometry/vector';
import { facingFrame } from '../../src/interaction/viewer';
import type { Theme } from '../../src/panels/theme';
import { rgba } from '../../src/scene/colors';
import type { View } from '../../src/scene/gpu/program';
import { Sketch } from '../../src/scene/overlay/sketch';
import { SketchBuffer } from '../../src/scene/overlay/sketch-buffer';
import type { Stage } from '../../src/scene/stage';
import type { Controller } from '../controller';
import { PanelLayout, type LayoutParts } from './layout';
import { PanelSurface } from './surface';
import { contains, PANEL, type Area, type Widget } from './widgets';

export interface HandPanelParts extends LayoutParts {
  readonly stage: Stage;
  readonly theme: ReadonlySignal<Theme>;
}

const METRES_PER_PIXEL = PANEL.metres / PANEL.width;
const WHOLE: Area = { x: 0, y: 0, ...PANEL };
/** From the grip to the panel's centre, in metres. */
const [ABOVE_HAND, BEYOND_HAND] = [0.3, 0.08];
const SCROLL_INTERVAL = 110;

/** The tool panel, which floats over one hand and is pointed at with the other. */
export class HandPanel {
  holder: Controller | undefined;
  wasSummoned = false;
  readonly layout: PanelLayout;
  private readonly surface: PanelSurface;
  private readonly quad: SketchBuffer;
  private readonly outline: SketchBuffer;
  private frame: PlaneFrame | undefined;
  private painted: { widgets: readonly Widget[]; theme: Theme } | undefined;
  private typing: { readonly openedForIt: boolean } | undefined;
  private scrolledAt = 0;

  constructor(private readonly parts: HandPanelParts) {
    this.surface = new PanelSurface(parts.stage);
    this.layout = new PanelLayout(parts, this.surface.wrap);
    this.quad = new SketchBuffer(parts.stage);
    this.outline = new SketchBuffer(parts.stage);
  }

  toggle(controller: Controller): void {
    this.holder = this.holder === controller ? undefined : controller;
    this.wasSummoned = true;
  }

  /** @param pointing the controller that the person is working with */
  update(controllers: readonly Controller[], pointing: Controller | undefined): void {
    if (this.holder && !controllers.includes(this.holder)) this.holder = undefined;
    this.followTyping(controllers.find((controller) => controller !== pointing));
    const hand = this.holder?.grip?.point;
    this.frame = undefined;
    if (!hand) return;
    const viewer = this.parts.review.workspace.viewer.value;
    const facing = facingFrame(viewer, addScaled(hand, UP, ABOVE_HAND));
    this.frame = { ...facing, origin: addScaled(facing.origin, facing.normal, -BEYOND_HAND) };

    const [widgets, theme] = [this.layout.widgets.value, this.parts.theme.value];
    if (widgets !== this.painted?.widgets || theme !== this.painted.theme) this.surface.paint(widgets, theme);
    this.painted = { widgets, theme };

    const [quad, outline] = [0, 1].map(() => new Sketch(viewer, this.parts.stage.space.origin.value)) as [
      Sketch,
      Sketch,
    ];
    quad.fill(
      this.cornersOf(WHOLE),
      [1, 1, 1, 1],
      [
        [0, 1],
        [1, 1],
        [1, 0],
        [0, 0],
      ],
    );
    // Hover is drawn over the texture, which then need not be painted and sent again.
    for (const controller of controllers) {
      const target = this.targetOf(controller);
      if (target && !target.action?.unavailable)
        outline.path(this.cornersOf(target), 2, rgba(theme.accent), true);
    }
    this.quad.set(quad);
    this.outline.set(outline);
  }

  /** Where a ray meets the panel's face, in its pixels. The hand that holds the panel never points at it. */
  hit(ray: Ray | undefined, from?: Controller): { along: number; at: Vec2 } | undefined {
    if (!ray || !this.frame || from === this.holder || dot(ray.direction, this.frame.normal) >= 0)
      return undefined;
    const along = distanceToPlane(ray, this.frame);
    if (along === undefined) return undefined;
    const [x, y] = toPlane(this.frame, pointOnRay(ray, along));
    const at: Vec2 = [PANEL.width / 2 + x / METRES_PER_PIXEL, PANEL.height / 2 - y / METRES_PER_PIXEL];
    return contains(WHOLE, ...at) ? { along, at } : undefined;
  }

  /** Lets a controller press and scroll. False if it is not pointing at the panel. */
  point(controller: Controller, isPressed: boolean): boolean {
    if (!this.hit(controller.ray, controller)) return false;
    const action = isPressed ? this.targetOf(controller)?.action : undefined;
    if (action?.unavailable) this.parts.review.notify({ tone: 'info', text: action.unavailable });
    else action?.run();
    const [, push] = controller.stick;
    if (Math.abs(push) > 0.4 && performance.now() - this.scrolledAt > SCROLL_INTERVAL / Math.abs(push)) {
      this.layout.scrollBy(-Math.sign(push));
      this.scrolledAt = performance.now();
    }
    return true;
  }

  /** Clockwise from the top left, in project coordinates. Empty while the panel is away. */
  cornersOf({ x, y, width, height }: Area): Vec3[] {
    const { frame } = this;
    const corners: Vec2[] = [
      [x, y],
      [x + width, y],
      [x + width, y + height],
      [x, y + height],
    ];
    if (!frame) return [];
    return corners.map((at) =>
      fromPlane(frame, [
        (at[0] - PANEL.width / 2) * METRES_PER_PIXEL,
        (PANEL.height / 2 - at[1]) * METRES_PER_PIXEL,
      ]),
    );
  }

  draw(view: View): void {
    if (!this.frame) return;
    this.quad.draw(view, 'front', 1, this.surface.texture);
    this.outline.draw(view, 'front');
  }

  dispose(): void {
    for (const part of [this.surface.texture, this.quad, this.outline]) part.dispose();
  }

  private targetOf(controller: Controller): Widget | undefined {
    const at = this.hit(controller.ray, controller)?.at;
    return at && this.painted?.widgets.find((widget) => widget.action && contains(widget, ...at));
  }

  /** The keyboard comes up on the free hand when a tool asks for text, and goes again if that is all it came for. */
  private followTyping(freeHand: Controller | undefined): void {
    if (this.layout.entry.value && !this.typing) {
      this.typing = { openedForIt: !this.holder };
      this.holder ??= freeHand;
    } else if (!this.layout.entry.value && this.typing) {
      if (this.typing.openedForIt) this.holder = undefined;
      this.typing = undefined;
    }
  }
}
