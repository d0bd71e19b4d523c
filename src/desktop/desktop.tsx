import { effect, signal } from '@preact/signals';
import { render } from 'preact';
import type { Session } from '../app/session';
import type { ThemeChoice } from '../app/theme-choice';
import { CanvasView } from './canvas-view';
import { KeymapContext } from './components/keys-view';
import { Page } from './components/page';
import { createFilePicker, listenForDrops } from './file-input';
import { listenForShortcuts } from './keyboard';
import { Keymap } from './keymap';
import { PointerInput } from './pointer-input';
import type { DesktopServices } from './services';
import { SidePanel } from './side-panels';
import './styles/controls.css';
import './styles/layout.css';
import './styles/lists.css';
import './styles/small-screens.css';
import './styles/view.css';
import { shortcutGroups } from './view-actions';

/** Puts the page into an element. */
export function mountDesktop(root: HTMLElement, services: DesktopServices): CanvasView {
  const { session, display, themes, vr } = services;
  // Safari has popovers only from version 17.
  if (!('popover' in HTMLElement.prototype)) void import('@oddbird/popover-polyfill');
  const view = new CanvasView(session, display, vr);
  new PointerInput(view, session);
  const keymap = new Keymap();
  const showsSearch = signal(false);
  const sidePanels = { left: new SidePanel('left'), right: new SidePanel('right') };

  const reviewOnPage = () => (vr.isImmersed.value ? undefined : session.current.value);
  const shortcutActions = () => {
    const review = reviewOnPage();
    return review ? shortcutGroups(review, view, showsSearch).flatMap(({ actions }) => actions) : [];
  };
  const startNumber = (firstCharacter: string) =>
    reviewOnPage()?.toolbox.askForValue(firstCharacter) ?? false;
  listenForShortcuts(keymap, shortcutActions, startNumber);

  effect(() => applyTheme(themes));
  effect(() => updateTitle(session));

  render(
    <KeymapContext.Provider value={keymap}>
      <Page
        {...services}
        view={view}
        keymap={keymap}
        showsSearch={showsSearch}
        sidePanels={sidePanels}
        pickFiles={createFilePicker(session)}
        isDropping={listenForDrops(session)}
      />
    </KeymapContext.Provider>,
    root,
  );
  return view;
}

function applyTheme(themes: ThemeChoice): void {
  const { style } = document.documentElement;
  style.colorScheme = themes.name.value;
  for (const [name, color] of Object.entries(themes.theme.value)) style.setProperty(`--${name}`, color);
}

function updateTitle(session: Session): void {
  const names = session.current.value?.workspace.models.map((model) => model.fileName);
  document.title = names ? `${names.join(', ')} · Sitewalk` : 'Sitewalk';
}
