import type { ReadonlySignal } from '@preact/signals';
import type { Action, Panel } from '../../panels/description';
import type { DesktopParts } from '../desktop';
import type { Viewport } from '../viewport';
import { Messages, NothingOpen } from './messages';
import { PanelView } from './panel-view';
import { StatusBar } from './status-bar';
import { Toolbar } from './toolbar';

interface Props extends DesktopParts {
  viewport: Viewport;
  fit: Action;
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
        {panels && <Section panel={panels.pages.tree} />}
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
        {isDropping.value && <div class="drop">Drop to open</div>}
      </main>
      <aside class="side right" aria-label="Selection">
        {panels && <Section panel={panels.pages.properties} />}
      </aside>
      <StatusBar review={review} />
    </div>
  );
}

function Section({ panel }: { panel: Panel }) {
  return (
    <section aria-label={panel.title}>
      <h2>{panel.title}</h2>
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
