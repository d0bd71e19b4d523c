import '@fontsource-variable/inter';
import { effect, signal } from '@preact/signals';
import { render } from 'preact';
import { KeymapContext } from './components/keys-view';
import { Page } from './components/page';
import { createPicker, listenForDrops } from './file-input';
import { Keymap, listenForShortcuts } from './keyboard';
import type { DesktopParts } from './parts';
import { PointerInput } from './pointer-input';
import { SidePanel } from './side-panels';
import './styles/controls.css';
import './styles/layout.css';
import './styles/lists.css';
import './styles/small-screens.css';
import './styles/view.css';
import { keyedActions } from './view-actions';
import { CanvasView } from './viewport';

/** Puts the page into an element. */
export function mountDesktop(root: HTMLElement, parts: DesktopParts): CanvasView {
  const { session, display, themes, vr } = parts;
  const viewport = new CanvasView(session, display, vr);
  new PointerInput(viewport, session);
  const keymap = new Keymap();
  const showsTable = signal(false);

  const sides = { left: new SidePanel('left'), right: new SidePanel('right') };

  const onPage = () => (vr.isImmersed.value ? undefined : session.current.value);
  listenForShortcuts(
    keymap,
    () => {
      const review = onPage();
      return review ? keyedActions(review, viewport, showsTable).flatMap(({ actions }) => actions) : [];
    },
    (first) => onPage()?.toolbox.askForValue(first) ?? false,
  );

  effect(() => {
    const { style } = document.documentElement;
    style.colorScheme = themes.name.value;
    for (const [name, color] of Object.entries(themes.theme.value)) style.setProperty(`--${name}`, color);
  });
  effect(() => {
    const names = session.current.value?.workspace.models.map((model) => model.fileName);
    document.title = names ? `${names.join(', ')} · Sitewalk` : 'Sitewalk';
  });

  render(
    <KeymapContext.Provider value={keymap}>
      <Page
        {...parts}
        {...{ viewport, keymap, showsTable, sides }}
        pick={createPicker(session)}
        isDropping={listenForDrops(session)}
      />
    </KeymapContext.Provider>,
    root,
  );
  return viewport;
}
