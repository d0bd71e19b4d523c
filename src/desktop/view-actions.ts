import type { Signal } from '@preact/signals-core';
import type { OpenReview } from '../app/open-review';
import type { Vec3 } from '../geometry/math/vector';
import type { Navigation } from '../interaction/navigation/navigation';
import { dragActions } from '../ui/actions';
import { ICONS } from '../ui/icons';
import { type Action, actionsIn, toggleAction } from '../ui/panel';
import type { CanvasView } from './canvas-view';

/** Where each standard view looks from. An architect's elevations are named for the side that they show. */
export const STANDARD_VIEWS = {
  South: [0, -1, 0],
  East: [1, 0, 0],
  North: [0, 1, 0],
  West: [-1, 0, 0],
  Top: [0, 0, 1],
  Below: [0, 0, -1],
} satisfies Record<string, Vec3>;

const HOME_VIEW: Vec3 = [0.53, -0.77, 0.35];

export type ShortcutAction = Action & { readonly shortcut: string };

export interface ShortcutGroup {
  readonly title: string;
  readonly actions: readonly ShortcutAction[];
}

const hasShortcut = (action: Action): action is ShortcutAction => Boolean(action.shortcut);

/** Gives the actions that the page has and the headset does not. */
export function viewActions(view: CanvasView, showsSearch: Signal<boolean>, { isWalking }: Navigation) {
  return {
    fit: { label: 'Fit', icon: ICONS.fit, shortcut: 'F', run: () => view.camera.fit() },
    search: toggleAction(showsSearch, { label: 'Search', icon: ICONS.search, shortcut: 'B' }),
    walk: toggleAction(isWalking, { label: 'Walk', icon: ICONS.walk, shortcut: 'V' }),
    home: { label: 'Home view', icon: ICONS.home, shortcut: 'Home', run: () => view.camera.fit(HOME_VIEW) },
    orthographic: {
      label: 'Orthographic',
      icon: ICONS.flat,
      shortcut: 'O',
      isOn: view.isOrthographic.value,
      run: () => view.setOrthographic(!view.isOrthographic.value),
    },
    keys: {
      label: 'Keys',
      icon: ICONS.keys,
      shortcut: '?',
      run: () => document.getElementById('keys')?.togglePopover(),
    },
  } satisfies Record<string, Action>;
}

/** Gives every action that has a key, by group. */
export function shortcutGroups(
  { ui, toolbox }: Pick<OpenReview, 'ui' | 'toolbox'>,
  view: CanvasView,
  showsSearch: Signal<boolean>,
): ShortcutGroup[] {
  const { tool } = toolbox;
  const standardViews = Object.entries(STANDARD_VIEWS).map(([name, from], index) => ({
    label: `${name} view`,
    shortcut: `Shift+${index + 1}`,
    run: () => view.camera.fit(from),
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
      ...Object.values(viewActions(view, showsSearch, toolbox.workspace.navigation)),
      ...standardViews,
    ],
  };
  return Object.entries(groups).map(([title, actions]) => ({ title, actions: actions.filter(hasShortcut) }));
}
