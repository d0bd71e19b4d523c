import { batch, computed, effect, signal } from '@preact/signals-core';
import type { Highlight } from '../../../interaction/selection/highlights';
import type { Workspace } from '../../../interaction/workspace';
import { oncePerReview } from '../../../registry/feature-context';
import type { Revision } from '../../../review/edits/revision';
import { findComponents } from '../components';
import type { SavedView, ViewSettings } from '../record';

/** A colour that is nearly clear would make its elements seem hidden. */
const LEAST_OPACITY = 0.15;

function highlightsOf({ colours = [] }: ViewSettings, revision: Revision): Highlight[] {
  return colours.map(({ color, components }) => {
    const hasAlpha = color.length > 6;
    const opacity = hasAlpha ? Math.max(LEAST_OPACITY, parseInt(color.slice(0, 2), 16) / 255) : undefined;
    const elements = new Set(findComponents(revision, components));
    return { name: color, style: { color: `#${color.slice(-6)}`, opacity }, elements };
  });
}

/** Takes the person to saved views, and shows the colours and lines of the last one. */
export class ViewState {
  /** The view that the person last went to, for as long as its colours and lines are shown. */
  readonly shown = signal<ViewSettings | undefined>(undefined);
  readonly lines = computed(() => this.shown.value?.lines ?? []);
  readonly dispose: () => void;

  constructor(
    private readonly workspace: Pick<
      Workspace,
      'review' | 'commands' | 'selection' | 'elementStyles' | 'navigation' | 'scene' | 'notify'
    >,
  ) {
    const { elementStyles, scene } = workspace;
    this.dispose = effect(() => {
      const view = this.shown.value;
      // Without a view, edits must not touch the highlights.
      elementStyles.baseHighlights.value = view ? highlightsOf(view, scene.revision.value) : [];
    });
  }

  /** Restores the view's sections and visibility as one undo step. Its camera, selection and colours are this person's own. */
  show(view: SavedView, { prefersWalking = false } = {}): void {
    const { review, commands, selection, elementStyles, navigation, scene, notify } = this.workspace;
    batch(() => {
      // While somebody presents, the sections and visibility are the presenter's.
      const isPresented = review.document.presented.value !== undefined;
      if (!isPresented) {
        const changes = commands.run({ type: 'restore-view', id: view.id });
        if (!changes) return;
      }
      const { revision } = review;
      const elements = findComponents(revision, view.selection).filter((element) => revision.exists(element));
      selection.change(elements, 'panel');
      this.shown.value = view;
      elementStyles.colouredBy.value = undefined;
      const { camera } = view;
      if (camera) navigation.goTo({ camera, prefersWalking });
      else navigation.goTo({ box: scene.committed.value.boxAround(elements) });
      if (view.selection?.length && elements.length === 0)
        notify('The elements of this view are in no open model.');
    });
  }
}

export const viewStateOf = oncePerReview(({ workspace }) => new ViewState(workspace));
