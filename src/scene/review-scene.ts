import { effect, type ReadonlySignal } from '@preact/signals-core';
import type { Toolbox } from '../interaction/toolbox';
import type { Theme } from '../panels/theme';
import { Backdrop } from './backdrop';
import { ModelView } from './model/model-view';
import { OverlayView } from './overlay/overlay-view';
import type { Layer, Stage } from './stage';
import { Sunlight } from './sunlight';

/** Puts a workspace on the stage, and keeps it up to date until it is closed. */
export function showReview(
  stage: Stage,
  toolbox: Toolbox,
  theme: ReadonlySignal<Theme>,
): { models: ModelView; close(): void } {
  const { workspace } = toolbox;
  const sunlight = new Sunlight(stage);
  const backdrop = new Backdrop(stage, sunlight);
  const models = new ModelView(stage, toolbox, sunlight);
  const overlay = new OverlayView(stage, toolbox);
  const layer: Layer = {
    prepare(views) {
      models.prepare(views);
      overlay.prepare();
    },
    draw(view) {
      // The backdrop follows the opaque pass, so that it is shaded only where it shows.
      models.drawOpaque(view);
      backdrop.draw(view, theme.peek(), workspace.site.peek());
      models.drawBlended(view);
      overlay.draw(view);
    },
  };
  stage.layers.add(layer);
  const stopWatching = effect(() => {
    for (const input of [models.looks, models.hovered, overlay.inputs, theme]) void input.value;
    stage.invalidate();
  });
  const stopWaiting = workspace.isLoaded.subscribe(
    (isLoaded) => isLoaded && stage.holdUntil(models.complete()),
  );
  const close = () => {
    stopWatching();
    stopWaiting();
    stage.layers.delete(layer);
    for (const part of [sunlight, backdrop, models, overlay]) part.dispose();
  };
  return { models, close };
}
