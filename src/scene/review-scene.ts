import { computed, effect, type ReadonlySignal } from '@preact/signals-core';
import type { Desk } from '../drawing/desk';
import type { Toolbox } from '../interaction/toolbox';
import type { Theme } from '../panels/theme';
import { Backdrop } from './backdrop';
import type { View } from './gpu/program';
import { ModelView } from './model/model-view';
import { OverlayView } from './overlay/overlay-view';
import { PeopleView } from './overlay/people-view';
import type { PaperView } from './paper-view';
import { Photographer } from './photographer';
import type { Layer, Stage } from './stage';
import { Sunlight } from './sunlight';

/** Puts a workspace on the stage, and keeps it up to date until it is closed. */
export function showReview(
  stage: Stage,
  toolbox: Toolbox,
  drafting: ReadonlySignal<{ readonly desk: Desk; readonly PaperView: typeof PaperView } | undefined>,
  theme: ReadonlySignal<Theme>,
): {
  models: ModelView;
  photographer: Photographer;
  paper: ReadonlySignal<PaperView | undefined>;
  close(): void;
} {
  const { workspace } = toolbox;
  const paper = computed(
    () => drafting.value && new drafting.value.PaperView(stage, drafting.value.desk, theme),
  );
  // Loading the drawings' code changes nothing that is seen, and so costs no frame.
  const paperInputs = computed(() => paper.value?.inputs.value);
  const isOnPaper = () => drafting.peek()?.desk.fillsView.peek();
  const sunlight = new Sunlight(stage);
  const backdrop = new Backdrop(stage, sunlight);
  const models = new ModelView(stage, toolbox, sunlight);
  const overlay = new OverlayView(stage, toolbox);
  const people = new PeopleView(stage, workspace);
  const photographer = new Photographer(stage);
  const drawBuilding = (view: View) => {
    const { viewer, travel, site } = workspace;
    const isOnTable = (viewer.peek().scale ?? 1) !== 1 && !view.isPicture;
    // The backdrop follows the opaque pass, so that it is shaded only where it shows.
    models.drawOpaque(view);
    backdrop.draw(
      view,
      theme.peek(),
      site.peek(),
      !isOnTable ? 'landscape' : stage.isSeeThrough && travel.wantsPassthrough.peek() ? 'room' : 'table',
    );
    models.drawBlended(view);
  };
  const layer: Layer = {
    prepare(views) {
      overlay.prepare();
      paper.peek()?.prepare();
      if (isOnPaper()) return;
      people.prepare();
      models.prepare(views, overlay.markups.triangles);
      photographer.work(workspace.site.peek(), (view) => (drawBuilding(view), overlay.markups.draw(view)));
    },
    draw(view) {
      if (!isOnPaper()) {
        drawBuilding(view);
        overlay.drawInModel(view);
        people.draw(view);
      }
      paper.peek()?.draw(view);
      overlay.drawOnTop(view);
    },
  };
  stage.layers.add(layer);
  const stopWatching = effect(() => {
    for (const input of [models.looks, models.hovered, overlay.inputs, paperInputs, people.inputs, theme])
      void input.value;
    stage.invalidate();
  });
  const stopWaiting = workspace.isLoaded.subscribe(
    (isLoaded) => isLoaded && stage.holdUntil(models.complete()),
  );
  const close = () => {
    stopWatching();
    stopWaiting();
    stage.layers.delete(layer);
    for (const part of [sunlight, backdrop, models, overlay, people, paper.peek(), photographer])
      part?.dispose();
  };
  return { models, photographer, paper, close };
}
