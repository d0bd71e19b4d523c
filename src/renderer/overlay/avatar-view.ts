import { computed, type ReadonlySignal } from '@preact/signals-core';
import { distance } from '../../geometry/math/vector';
import type { Viewpoint } from '../../interaction/navigation/viewpoint';
import type { RenderView } from '../gpu/program';
import type { Renderer } from '../renderer';
import { sketchPerson } from './draw-avatar';
import { Labels } from './labels';
import type { Overlay } from './overlay';
import { Sketch } from './sketch';
import { SketchBuffer } from './sketch-buffer';

/** In a person's own metres. A head that is nearer than this would only block the view. */
const IN_THE_FACE = 0.55;

/** Draws the others in a walkthrough, in two calls however many they are. Their names show through walls. */
export class AvatarView {
  readonly inputs = computed(() => this.source.value?.version.value);
  private readonly bodies: SketchBuffer;
  private readonly names: Labels;
  private isEmpty = true;

  constructor(
    private readonly renderer: Renderer,
    private readonly source: Overlay['avatars'],
    private readonly viewer: ReadonlySignal<Viewpoint>,
  ) {
    this.bodies = new SketchBuffer(renderer);
    this.names = new Labels(renderer);
  }

  prepare(): void {
    const source = this.source.peek();
    const viewer = this.viewer.peek();
    const time = performance.now();
    const avatars = source?.avatarsAt(time) ?? [];
    if (avatars.length === 0 && this.isEmpty) return;
    this.isEmpty = avatars.length === 0;
    const sketch = new Sketch(viewer, this.renderer.space.origin.peek());
    const labels = avatars
      .map((avatar) => ({ avatar, range: distance(avatar.pose.head.origin, viewer.eye) }))
      .sort((a, b) => b.range - a.range)
      .flatMap(({ avatar, range }) =>
        sketchPerson(sketch, avatar, !avatar.isWatched && range > IN_THE_FACE * avatar.pose.scale),
      );
    this.bodies.set(sketch);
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
