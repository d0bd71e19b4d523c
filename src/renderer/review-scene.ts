import type { ReadonlySignal } from '@preact/signals-core';
import type { Theme } from '../ui/theme';
import { watchOncePerTask } from '../ui/watch-once-per-task';
import { Backdrop, type BackdropSetting } from './backdrop';
import type { RenderView } from './gpu/program';
import { ModelView } from './model/model-view';
import { AvatarView } from './overlay/avatar-view';
import type { Overlay } from './overlay/overlay';
import { type DrawnToolState, OverlayView } from './overlay/overlay-view';
import { PaperView } from './paper-view';
import type { Renderer, RenderLayer } from './renderer';
import { ShadowMap } from './shadow-map';
import { SnapshotRenderer } from './snapshot-renderer';

export interface ReviewScene {
  readonly models: ModelView;
  readonly snapshots: SnapshotRenderer;
  readonly paper: PaperView;
  close(): void;
}

/** What the parts that the building can be shown without are called in a message about a fault. */
const PARTS = {
  overlay: 'Drawing markups and handles',
  paper: 'Showing drawings',
  avatars: 'Showing other people',
};

/** Has the renderer draw a workspace, and keeps that up to date until the scene is closed. */
export function showReview(
  renderer: Renderer,
  toolbox: DrawnToolState,
  overlay: Overlay,
  theme: ReadonlySignal<Theme>,
): ReviewScene {
  const { navigation, scene, faults } = toolbox.workspace;
  const paper = new PaperView(renderer, overlay.paper, navigation.viewer, theme);
  const shadowMap = new ShadowMap(renderer);
  const backdrop = new Backdrop(renderer, shadowMap);
  const models = new ModelView(renderer, toolbox, shadowMap);
  const overlayView = new OverlayView(renderer, toolbox, overlay);
  const avatars = new AvatarView(renderer, overlay.avatars, navigation.viewer);
  const snapshots = new SnapshotRenderer(renderer);
  const paperFillsView = () => overlay.paper.peek()?.fillsView;

  function backdropSettingFor(view: RenderView): BackdropSetting {
    const isOnTable = (navigation.viewer.peek().scale ?? 1) !== 1 && !view.isSnapshot;
    if (!isOnTable) return 'landscape';
    return renderer.hasPassthrough && navigation.wantsPassthrough.peek() ? 'passthrough' : 'table';
  }

  function drawModelsAndBackdrop(view: RenderView): void {
    models.drawOpaque(view);
    // The backdrop follows the opaque pass, so that it is shaded only where it shows.
    backdrop.draw(view, theme.peek(), scene.bounds.peek(), backdropSettingFor(view));
    models.drawBlended(view);
  }

  function drawSnapshot(view: RenderView): void {
    drawModelsAndBackdrop(view);
    overlayView.annotations.draw(view);
  }

  const layer: RenderLayer = {
    prepare(views) {
      faults.guard(PARTS.overlay, () => overlayView.prepare());
      faults.guard(PARTS.paper, () => paper.prepare());
      if (paperFillsView()) return;
      faults.guard(PARTS.avatars, () => avatars.prepare());
      models.prepare(views, overlayView.annotations.triangles);
      snapshots.renderNext(scene.bounds.peek(), drawSnapshot);
    },
    draw(view) {
      if (!paperFillsView()) {
        drawModelsAndBackdrop(view);
        faults.guard(PARTS.overlay, () => overlayView.drawInModel(view));
        faults.guard(PARTS.avatars, () => avatars.draw(view));
      }
      faults.guard(PARTS.paper, () => paper.draw(view));
      faults.guard(PARTS.overlay, () => overlayView.drawOnTop(view));
    },
  };
  renderer.layers.add(layer);

  const inputs = [
    models.appearanceInputs,
    models.hovered,
    overlayView.inputs,
    paper.inputs,
    avatars.inputs,
    theme,
  ];
  const stopRedrawing = watchOncePerTask(inputs, () => renderer.invalidate());
  const stopWatchingLoad = scene.isLoaded.subscribe((isLoaded) => {
    if (isLoaded) renderer.holdFramesUntil(models.finishLoading());
  });

  function close(): void {
    stopRedrawing();
    stopWatchingLoad();
    renderer.layers.delete(layer);
    for (const part of [shadowMap, backdrop, models, overlayView, avatars, paper, snapshots]) part.dispose();
  }
  return { models, snapshots: snapshots, paper, close };
}
