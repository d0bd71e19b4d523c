import { fromPlane } from '../../geometry/math/plane';
import { dot, subtract, type Vec2, type Vec3 } from '../../geometry/math/vector';
import { facingFrame, pixelSizeAt, type Viewpoint } from '../../interaction/navigation/viewpoint';
import type { RenderView } from '../gpu/program';
import type { Renderer } from '../renderer';
import { LabelAtlas, type LabelContent, type LabelTile, TILE_MARGIN } from './label-atlas';
import { OverlayBuilder } from './overlay-builder';
import { OverlayMesh } from './overlay-mesh';

export interface Label extends LabelContent {
  readonly at: Vec3;
  /** The direction from `at` in which the label lies, touching it. */
  readonly towards: Vec3;
  readonly opacity: number;
}

/** The corners of a tile run clockwise from its upper left. */
const TILE_CORNERS: readonly Vec2[] = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

/** Draws labels as billboards. All of them share one texture atlas and one draw call. */
export class LabelBatch {
  private readonly mesh: OverlayMesh;
  private readonly atlas: LabelAtlas;

  constructor(private readonly renderer: Renderer) {
    this.mesh = new OverlayMesh(renderer);
    this.atlas = new LabelAtlas(renderer.gpu);
  }

  /**
   * Returns false if some labels are left out because there was no time to paint them. They follow in later calls.
   *
   * @param paintTime in milliseconds
   */
  set(labels: readonly Label[], viewer: Viewpoint, paintTime = Infinity): boolean {
    const depthOf = (label: Label) => dot(subtract(label.at, viewer.eye), viewer.forward);
    const farthestFirst = labels
      .filter(({ opacity }) => opacity > 0)
      .map((label) => ({ label, depth: depthOf(label) }))
      .sort((a, b) => b.depth - a.depth)
      .map(({ label }) => label);
    const isComplete = this.atlas.include(farthestFirst, paintTime);
    const builder = new OverlayBuilder(viewer, this.renderer.floatingOrigin.position.peek());
    for (const label of farthestFirst) {
      const tile = this.atlas.tileOf(label);
      if (tile) this.addBillboard(builder, label, tile);
    }
    this.mesh.set(builder);
    return isComplete;
  }

  draw(view: RenderView): void {
    const { texture } = this.atlas;
    if (texture) this.mesh.draw(view, 'any', 1, texture);
  }

  dispose(): void {
    this.mesh.dispose();
    this.atlas.dispose();
  }

  private addBillboard(builder: OverlayBuilder, label: Label, tile: LabelTile): void {
    const { width, height, topLeft, bottomRight } = tile;
    const frame = facingFrame(builder.viewer, label.at);
    const pixel = pixelSizeAt(builder.viewer, label.at);
    const across = dot(label.towards, frame.right);
    const upwards = dot(label.towards, frame.up);
    // The label's centre lies this many pixels from its point, so that its edge touches the point.
    const offset =
      (Math.abs(across) * (width - 2 * TILE_MARGIN) + Math.abs(upwards) * (height - 2 * TILE_MARGIN)) / 2;
    const corners = TILE_CORNERS.map(([u, v]) =>
      fromPlane(frame, [
        (across * offset + (u - 0.5) * width) * pixel,
        (upwards * offset + (0.5 - v) * height) * pixel,
      ]),
    );
    const uvs = TILE_CORNERS.map(([u, v]): Vec2 => [
      (u ? bottomRight : topLeft)[0],
      (v ? bottomRight : topLeft)[1],
    ]);
    builder.fill(corners, [1, 1, 1, label.opacity], uvs);
  }
}
