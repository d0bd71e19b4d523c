import type { ReadonlySignal, Signal } from '@preact/signals';
import { useState } from 'preact/hooks';
import type { OpenReview } from '../../app/open-review';
import type { UiRegistry } from '../../registry/ui-registry';
import { ICONS } from '../../ui/icons';
import type { Action, Panel } from '../../ui/panel';
import type { CanvasView } from '../canvas-view';
import type { OpenMode } from '../file-input';
import type { Keymap } from '../keymap';
import type { DesktopServices } from '../services';
import type { SidePanel } from '../side-panels';
import { shortcutGroups, viewActions } from '../view-actions';
import { Button } from './button';
import { KeysView } from './keys-view';
import { Messages, NothingOpen } from './messages';
import { PanelView } from './panel-view';
import { Sidebar } from './sidebar';
import { StatusBar } from './status-bar';
import { Tabs } from './tabs';
import { Toolbar } from './toolbar';
import { ViewCube } from './view-cube';

/** The titles of more tabs than this do not fit, so they get icons. */
const MOST_TITLED_TABS = 4;

interface Props extends DesktopServices {
  view: CanvasView;
  keymap: Keymap;
  sidePanels: Record<SidePanel['side'], SidePanel>;
  showsSearch: Signal<boolean>;
  pickFiles: (mode: OpenMode) => void;
  isDropping: ReadonlySignal<boolean>;
}

export function Page(props: Props) {
  const { session, display, view, vr, isDropping, showsSearch, sidePanels } = props;
  const review = session.current.value;
  // In VR nobody sees the panels, and the headset has no time to spare for them.
  const ui = vr.isImmersed.value ? undefined : review?.ui;
  const actions = viewActions(view, showsSearch, session.navigation);
  const isOnPaper = review?.ui.isOnPaper.value ?? false;
  // The side panels are there while the first model loads, so that the view keeps its size.
  const hasSidePanels = review !== undefined || session.progress.value !== undefined;
  const isSimple = session.settings.isSimple.value;
  const mountCanvas = (host: HTMLElement | null) => {
    if (host && view.element.parentNode !== host) host.append(view.element);
  };
  return (
    <div class={isSimple ? 'page simple' : 'page'}>
      <Toolbar {...props} viewButtons={[actions.search]} />
      {hasSidePanels && !isSimple && (
        <Sidebar panel={sidePanels.left} label="Model and review">
          {ui && (
            <Section
              panel={ui.panel('openModels')}
              action={{ label: 'Add models', icon: ICONS.add, run: () => props.pickFiles('add') }}
            />
          )}
          {ui && <LeftTabs key={ui} ui={ui} />}
        </Sidebar>
      )}
      <main>
        <div class="view">
          <div
            class={review ? `canvas tool-${review.toolbox.toolName.value}` : 'canvas empty'}
            ref={mountCanvas}
          />
          {ui && (
            <div class="card options">
              <PanelView panel={ui.panel('toolOptions')} look="plain" />
            </div>
          )}
          {ui && (
            <ViewCube
              camera={view.camera}
              hasCube={!isOnPaper}
              actions={
                isOnPaper ? [actions.fit] : [actions.walk, actions.fit, actions.home, actions.orthographic]
              }
            />
          )}
          {display.renderer.value ? <NothingOpen session={session} /> : <NoGraphics display={display} />}
          <Messages session={session} />
          {isDropping.value && <div class="drop">Drop to open. Hold Shift to add to what is open.</div>}
        </div>
        {ui && showsSearch.value && (
          <section class="drawer" aria-label="Search">
            <PanelView panel={ui.panel('search')} />
          </section>
        )}
      </main>
      {hasSidePanels && (
        <Sidebar panel={sidePanels.right} label="Selection and changes">
          {ui && session.walkthroughs.current.value && <Section panel={ui.panel('roster')} />}
          {ui && !isSimple && ui.panel('versionReport').rows().length > 0 && (
            <Section panel={ui.panel('versionReport')} />
          )}
          {ui && <RightTabs ui={ui} isSimple={isSimple} />}
        </Sidebar>
      )}
      <StatusBar
        review={review}
        keys={actions.keys}
        left={isSimple ? undefined : sidePanels.left}
        right={sidePanels.right}
      />
      {review && <KeysDialog {...props} review={review} />}
    </div>
  );
}

function Section({ panel, action }: { panel: Panel; action?: Action }) {
  return (
    <section aria-label={panel.title}>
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

function LeftTabs({ ui }: { ui: UiRegistry }) {
  return (
    <>
      <Tabs panels={ui.tabs('browse')} grows usesIcons />
      <Tabs panels={ui.tabs('lists')} suggest={() => ui.panelOfTool()} />
    </>
  );
}

function RightTabs({ ui, isSimple }: { ui: UiRegistry; isSimple: boolean }) {
  const panels = isSimple ? ui.simplePanels() : ui.tabs('inspect');
  return (
    <>
      <Tabs key={isSimple} panels={panels} grows usesIcons={panels.length > MOST_TITLED_TABS} />
      {!isSimple && <Section panel={ui.panel('changes')} />}
    </>
  );
}

function KeysDialog({ review, view, showsSearch, keymap }: Props & { review: OpenReview }) {
  const [isOpen, setOpen] = useState(false);
  return (
    <div
      id="keys"
      popover="auto"
      class="card"
      role="dialog"
      aria-label="Keys"
      onToggle={(event) => setOpen(event.newState === 'open')}
    >
      {isOpen && <KeysView keymap={keymap} groups={shortcutGroups(review, view, showsSearch)} />}
    </div>
  );
}

function NoGraphics({ display }: Pick<Props, 'display'>) {
  const failure = display.failure.value;
  return (
    <div class="placeholder" role={failure ? 'alert' : 'status'}>
      <h2>{failure?.title ?? 'Restarting the 3D view'}</h2>
      {failure && <p>{failure.advice}</p>}
    </div>
  );
}
