import { InputError } from '../ifc/input-error';
import type { Workspace } from '../interaction/workspace';
import type { Element } from '../model/element';
import type { Viewer } from './api';

export function elementsWith(
  { scene: { revision } }: Pick<Workspace, 'scene'>,
  ids: readonly string[],
): Element[] {
  return ids.map((id) => {
    const element = revision.value.find(id);
    if (!element || !revision.value.exists(element))
      throw new InputError(`no element has the id ${JSON.stringify(id)}`);
    return element;
  });
}

/** `current` is a function because the workspace changes when other models are opened. */
export const viewerOf = (current: () => Workspace): Viewer => ({
  selection: () =>
    current()
      .selection.elements.peek()
      .map(({ id }) => id),
  select: (ids) => current().selection.change(elementsWith(current(), ids), 'script'),
  highlight: (style, ids) => current().elementStyles.highlights.set(style, elementsWith(current(), ids)),
  goTo: (ids) =>
    current().navigation.goTo({
      box: current().scene.committed.peek().boxAround(elementsWith(current(), ids)),
    }),
});
