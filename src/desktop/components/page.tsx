import type { ReadonlySignal } from '@preact/signals';
import type { Action, Panel } from '../../panels/description';
import { ICONS } from '../../panels/icons';
import type { DesktopParts } from '../parts';
import type { Viewport } from '../viewport';
import { Button } from './button';
import { Messages, NothingOpen } from './messages';
import { PanelView } from './panel-view';
import { StatusBar } from './status-bar';
import { Toolbar } from './toolbar';

interface Props extends DesktopParts {
  viewport: Viewport;
  fit: Action;
  pick: (how: 'open' | 'add') => void;
  isDropping: ReadonlySignal<boolean>;
}

export function Page(props: Props) {
  const { session, display, viewport, vr, isDropping } = props;
  const review = session.current.value;
  // In VR nobody sees the panels, and the headset has no time to spare for them.
  const panels = vr.isImmersed.value ? undefined : review?.panels;
  return (
    <div class="page">
      <Toolbar {...props} />
      <aside class="side left" aria-label="Model and review">
        {panels && (
          <Section
            panel={panels.files.open}
            action={{ label: 'Add models', icon: ICONS.add, run: () => props.pick('add') }}
          />
        )}
        {panels && <Section panel={panels.pages.tree} grows />}
        {panels && <Section panel={panels.pages.review} />}
      </aside>
      <main class="view">
        <div
          class={review ? `canvas tool-${review.toolbox.toolName.value}` : 'canvas empty'}
          ref={(host) => void (host && viewport.element.parentNode !== host && host.append(viewport.element))}
        />
        {panels && (
          <div class="card options">
            <PanelView panel={panels.toolOptions} look="plain" />
          </div>
        )}
        {display.stage.value ? <NothingOpen session={session} /> : <NoGraphics />}
        <Messages session={session} />
        {isDropping.value && <div class="drop">Drop to open. Hold Shift to add to what is open.</div>}
      </main>
      <aside class="side right" aria-label="Selection">
        {panels && <Section panel={panels.pages.properties} grows />}
      </aside>
      <StatusBar review={review} />
    </div>
  );
}

function Section({ panel, action, grows }: { panel: Panel; action?: Action; grows?: boolean }) {
  return (
    <section aria-label={panel.title} class={grows ? 'grows' : ''}>
      <header>
        <h2>{panel.title}</h2>
        {action && <Button action={action} look="icon" />}
      </header>
      <div class="rows">
        <PanelView panel={panel} />
      </div>
    </section>
  );
}

function NoGraphics() {
  return (
    <div class="placeholder" role="alert">
      <h2>The 3D view cannot start</h2>
      <p>It needs WebGL 2. Turn on hardware acceleration in the browser’s settings, then reload.</p>
    </div>
  );
}
