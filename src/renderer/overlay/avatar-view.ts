import { computed, type ReadonlySignal } from '@preact/signals-core';
import { distance } from '../../geometry/math/vector';
import type { Viewpoint } from '../../interaction/navigation/viewpoint';
import type { RenderView } from '../gpu/program';
import type { Renderer } from '../renderer';
import { drawAvatar } from './draw-avatar';
import { LabelBatch } from './label-batch';
import type { Overlay } from './overlay';
import { OverlayBuilder } from './overlay-builder';
import { OverlayMesh } from './overlay-mesh';

/** A head that is nearer than this, in the avatar's own metres, would only block the view. */
const NEAREST_HEAD = 0.55;

/** Draws avatars, in two draw calls however many they are. Their names show through walls. */
export class AvatarView {
  /** This changes whenever the avatars must be drawn again. */
  readonly inputs = computed(() => this.source.value?.version.value);
  private readonly bodies: OverlayMesh;
  private readonly names: LabelBatch;
  private isEmpty = true;

  constructor(
    private readonly renderer: Renderer,
    private readonly source: Overlay['avatars'],
    private readonly viewer: ReadonlySignal<Viewpoint>,
  ) {
    this.bodies = new OverlayMesh(renderer);
    this.names = new LabelBatch(renderer);
  }

  prepare(): void {
    const source = this.source.peek();
    const viewer = this.viewer.peek();
    const time = performance.now();
    const avatars = source?.avatarsAt(time) ?? [];
    if (avatars.length === 0 && this.isEmpty) return;
    this.isEmpty = avatars.length === 0;
    const builder = new OverlayBuilder(viewer, this.renderer.floatingOrigin.position.peek());
    const farthestFirst = avatars
      .map((avatar) => ({ avatar, distanceFromEye: distance(avatar.pose.head.origin, viewer.eye) }))
      .sort((a, b) => b.distanceFromEye - a.distanceFromEye);
    const labels = farthestFirst.flatMap(({ avatar, distanceFromEye }) => {
      const showsHead = !avatar.isWatched && distanceFromEye > NEAREST_HEAD * avatar.pose.scale;
      return drawAvatar(builder, avatar, showsHead);
    });
    this.bodies.set(builder);
    this.names.set(labels, viewer);
    if (source?.isMovingAt(time)) this.renderer.invalidate();
  }

  draw(view: RenderView): void {
    if (this.isEmpty) return;
    this.bodies.draw(view, 'front');
    this.names.draw(view);
  }

  dispose(): void {
    this.bodies.dispose();
    this.names.dispose();
  }
}
