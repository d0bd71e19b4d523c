import { computed } from '@preact/signals-core';
import type { Workspace } from '../../../interaction/workspace';
import { keyOf } from '../../../review/element-keys';
import { recordsOfType } from '../../../review/records';
import type { Walkthrough } from './walkthrough';

/** Makes a function that sends the host's sections, visibility and selection if they have changed or somebody has joined. */
export function createPresentationSender(
  { isPresenting, joinCount, live }: Walkthrough,
  { review, selection }: Pick<Workspace, 'review' | 'selection'>,
): () => void {
  const presentation = computed(() => {
    if (!isPresenting.value) return undefined;
    return {
      records: [...recordsOfType(review.shown.value, ...review.registry.presentedTypes)],
      selection: selection.elements.value.map(keyOf),
    };
  });
  const version = computed(() =>
    presentation.value ? `${joinCount.value} ${JSON.stringify(presentation.value)}` : '',
  );
  let sentVersion = '';
  return () => {
    if (version.peek() === sentVersion) return;
    live.sendEvent({ type: 'present', stage: presentation.peek() });
    sentVersion = version.peek();
  };
}

/** Shows what the host presents. Returns a function that ends this. */
export function showPresentation(
  walkthrough: Walkthrough,
  { review, selection }: Pick<Workspace, 'review' | 'selection'>,
): () => void {
  let lastSelection = '';
  return walkthrough.presentation.subscribe((presentation) => {
    review.document.presented.value = presentation?.records;
    // A guest keeps their own selection until the host's changes.
    const hostSelection = presentation?.selection.join() ?? '';
    if (presentation && hostSelection !== lastSelection) {
      selection.change(review.revision.findAll(presentation.selection), 'panel');
    }
    lastSelection = hostSelection;
  });
}
