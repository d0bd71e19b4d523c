import { effect, type ReadonlySignal } from '@preact/signals-core';
import type { Toolbox } from '../interaction/toolbox';
import type { Theme } from '../ui/theme';
import { Backdrop } from './backdrop';
import type { RenderView } from './gpu/program';
import { ModelView } from './model/model-view';
import { AvatarView } from './overlay/avatar-view';
import type { Overlay } from './overlay/overlay';
import { OverlayView } from './overlay/overlay-view';
import { PaperView } from './paper-view';
import { Photographer } from './photographer';
import type { Renderer, RenderLayer } from './renderer';
import { Sunlight } from './shadow-map';

/** Puts a workspace on the stage, and keeps it up to date until it is closed. */
export function showReview(
  renderer: Renderer,
  toolbox: Toolbox,
  shapes: Overlay,
  theme: ReadonlySignal<Theme>,
): {
  models: ModelView;
  photographer: Photographer;
  paper: PaperView;
  close(): void;
} {
  const { workspace } = toolbox;
  const paper = new PaperView(renderer, shapes.paper, workspace.navigation.viewer, theme);
  const isOnPaper = () => shapes.paper.peek()?.fillsView;
  const sunlight = new Sunlight(renderer);
  const backdrop = new Backdrop(renderer, sunlight);
  const models = new ModelView(renderer, toolbox, sunlight);
  const overlay = new OverlayView(renderer, toolbox, shapes);
  const people = new AvatarView(renderer, shapes.avatars, workspace.navigation.viewer);
  const photographer = new Photographer(renderer);
  const drawBuilding = (view: RenderView) => {
    const { navigation } = workspace;
    const { viewer } = workspace.navigation;
    const { bounds: site } = workspace.scene;
    const isOnTable = (viewer.peek().scale ?? 1) !== 1 && !view.isPicture;
    // The backdrop follows the opaque pass, so that it is shaded only where it shows.
    models.drawOpaque(view);
    backdrop.draw(
      view,
      theme.peek(),
      site.peek(),
      !isOnTable
        ? 'landscape'
        : renderer.isSeeThrough && navigation.wantsPassthrough.peek()
          ? 'room'
          : 'table',
    );
    models.drawBlended(view);
  };
  const layer: RenderLayer = {
    prepare(views) {
      overlay.prepare();
      paper.prepare();
      if (isOnPaper()) return;
      people.prepare();
      models.prepare(views, overlay.markups.triangles);
      photographer.work(
        workspace.scene.bounds.peek(),
        (view) => (drawBuilding(view), overlay.markups.draw(view)),
      );
    },
    draw(view) {
      if (!isOnPaper()) {
        drawBuilding(view);
        overlay.drawInModel(view);
        people.draw(view);
      }
      paper.draw(view);
      overlay.drawOnTop(view);
    },
  };
  renderer.layers.add(layer);
  const stopWatching = effect(() => {
    for (const input of [models.looks, models.hovered, overlay.inputs, paper.inputs, people.inputs, theme])
      void input.value;
    renderer.invalidate();
  });
  const stopWaiting = workspace.scene.isLoaded.subscribe(
    (isLoaded) => isLoaded && renderer.holdUntil(models.complete()),
  );
  const close = () => {
    stopWatching();
    stopWaiting();
    renderer.layers.delete(layer);
    for (const part of [sunlight, backdrop, models, overlay, people, paper, photographer]) part.dispose();
  };
  return { models, photographer, paper, close };
}
