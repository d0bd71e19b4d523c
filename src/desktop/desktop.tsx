import '@fontsource-variable/inter';
import { effect } from '@preact/signals';
import { render } from 'preact';
import type { Action } from '../panels/description';
import { ICONS } from '../panels/icons';
import { Page } from './components/page';
import { createPicker, listenForDrops } from './file-input';
import { listenForShortcuts } from './keyboard';
import { Mouse } from './mouse';
import type { DesktopParts } from './parts';
import './styles/controls.css';
import './styles/layout.css';
import { Viewport } from './viewport';

/** Puts the page into an element. */
export function mountDesktop(root: HTMLElement, parts: DesktopParts): Viewport {
  const { session, display, themes, vr } = parts;
  const viewport = new Viewport(session, display, vr);
  new Mouse(viewport, session);
  const fit: Action = { label: 'Fit', icon: ICONS.fit, shortcut: 'F', run: () => viewport.fit() };

  listenForShortcuts(() => {
    const review = session.current.value;
    if (!review || vr.isImmersed.value) return [];
    const escape = { label: 'Step back', shortcut: 'Escape', run: () => review.toolbox.escape() };
    return [
      fit,
      escape,
      ...review.panels.tools.rows().flatMap((row) => (row.kind === 'buttons' ? row.actions : [])),
    ];
  });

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
    <Page
      {...parts}
      viewport={viewport}
      fit={fit}
      pick={createPicker(session)}
      isDropping={listenForDrops(session)}
    />,
    root,
  );
  return viewport;
}
