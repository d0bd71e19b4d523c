import type { Signal } from '@preact/signals-core';
import type { OpenReview } from '../app/open-review';
import type { Vec3 } from '../geometry/math/vector';
import type { Navigation } from '../interaction/navigation/navigation';
import { dragActions } from '../ui/actions';
import { ICONS } from '../ui/icons';
import { type Action, actionsIn, toggleFor } from '../ui/panel';
import type { CanvasView } from './viewport';

/** Where each standard view looks from. An architect's elevations are named for the side that they show. */
export const SIDES = {
  South: [0, -1, 0],
  East: [1, 0, 0],
  North: [0, 1, 0],
  West: [-1, 0, 0],
  Top: [0, 0, 1],
  Below: [0, 0, -1],
} satisfies Record<string, Vec3>;

const FROM_HOME: Vec3 = [0.53, -0.77, 0.35];

/** What only the page can do. */
export function viewActions(viewport: CanvasView, showsTable: Signal<boolean>, { isWalking }: Navigation) {
  return {
    fit: { label: 'Fit', icon: ICONS.fit, shortcut: 'F', run: () => viewport.fit() },
    table: toggleFor(showsTable, { label: 'Search', icon: ICONS.search, shortcut: 'B' }),
    walk: toggleFor(isWalking, { label: 'Walk', icon: ICONS.walk, shortcut: 'V' }),
    home: { label: 'Home view', icon: ICONS.home, shortcut: 'Home', run: () => viewport.fit(FROM_HOME) },
    flat: {
      label: 'Orthographic',
      icon: ICONS.flat,
      shortcut: 'O',
      isOn: viewport.isFlat.value,
      run: () => viewport.setFlat(!viewport.isFlat.value),
    },
    keys: {
      label: 'Keys',
      icon: ICONS.keys,
      shortcut: '?',
      run: () => document.getElementById('keys')?.togglePopover(),
    },
  } satisfies Record<string, Action>;
}

/** Every action that has a key, by group. */
export function keyedActions({ ui, toolbox }: OpenReview, viewport: CanvasView, showsTable: Signal<boolean>) {
  const { tool } = toolbox;
  const sides = Object.entries(SIDES).map(([name, from], i) => ({
    label: `${name} view`,
    shortcut: `Shift+${i + 1}`,
    run: () => viewport.fit(from),
  }));
  const groups: Record<string, Action[]> = {
    Tools: [
      ...actionsIn(ui.panel('tools').rows()),
      { label: 'Step back', shortcut: 'Escape', run: () => toolbox.escape() },
      {
        label: 'Finish a shape or measurement',
        shortcut: 'Enter',
        unavailable: tool.canFinish ? undefined : 'There is nothing to finish.',
        run: () => tool.finish?.(),
      },
    ],
    Editing: [...dragActions(toolbox), ...ui.shortcuts('Editing')],
    View: [
      ...ui.shortcuts('View'),
      ...Object.values(viewActions(viewport, showsTable, toolbox.workspace.navigation)),
      ...sides,
    ],
  };
  return Object.entries(groups).map(([title, actions]) => ({
    title,
    actions: actions.filter(({ shortcut }) => shortcut),
  }));
}
