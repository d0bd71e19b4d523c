import type { ReadonlySignal, Signal } from '@preact/signals';
import { useState } from 'preact/hooks';
import type { OpenReview } from '../../app/open-review';
import type { UiRegistry } from '../../registry/ui-registry';
import { ICONS } from '../../ui/icons';
import type { Action, Panel } from '../../ui/panel';
import type { Keymap } from '../keyboard';
import type { DesktopParts } from '../parts';
import type { SidePanel } from '../side-panels';
import { keyedActions, viewActions } from '../view-actions';
import type { CanvasView } from '../viewport';
import { Button } from './button';
import { KeysView } from './keys-view';
import { Messages, NothingOpen } from './messages';
import { PanelView } from './panel-view';
import { Side } from './side';
import { StatusBar } from './status-bar';
import { Tabs } from './tabs';
import { Toolbar } from './toolbar';
import { ViewCube } from './view-cube';

interface Props extends DesktopParts {
  viewport: CanvasView;
  keymap: Keymap;
  sides: Record<SidePanel['side'], SidePanel>;
  showsTable: Signal<boolean>;
  pick: (how: 'open' | 'add') => void;
  isDropping: ReadonlySignal<boolean>;
}

export function Page(props: Props) {
  const { session, display, viewport, vr, isDropping, showsTable, sides } = props;
  const review = session.current.value;
  // In VR nobody sees the panels, and the headset has no time to spare for them.
  const panels = vr.isImmersed.value ? undefined : review?.ui;
  const actions = viewActions(viewport, showsTable, session.navigation);
  const isOnPaper = review?.ui.isOnPaper.value ?? false;
  // They are there while the first model loads, so that the view keeps its size.
  const hasSides = review !== undefined || session.progress.value !== undefined;
  const isSimple = session.settings.isSimple.value;
  return (
    <div class={isSimple ? 'page simple' : 'page'}>
      <Toolbar {...props} viewButtons={[actions.table]} />
      {hasSides && !isSimple && (
        <Side panel={sides.left} label="Model and review">
          {panels && (
            <Section
              panel={panels.panel('openModels')}
              action={{ label: 'Add models', icon: ICONS.add, run: () => props.pick('add') }}
            />
          )}
          {panels && <LeftTabs key={panels} ui={panels} />}
        </Side>
      )}
      <main>
        <div class="view">
          <div
            class={review ? `canvas tool-${review.toolbox.toolName.value}` : 'canvas empty'}
            ref={(host) =>
              void (host && viewport.element.parentNode !== host && host.append(viewport.element))
            }
          />
          {panels && (
            <div class="card options">
              <PanelView panel={panels.panel('toolOptions')} look="plain" />
            </div>
          )}
          {panels && (
            <ViewCube
              viewport={viewport}
              hasCube={!isOnPaper}
              actions={isOnPaper ? [actions.fit] : [actions.walk, actions.fit, actions.home, actions.flat]}
            />
          )}
          {display.renderer.value ? <NothingOpen session={session} /> : <NoGraphics />}
          <Messages session={session} />
          {isDropping.value && <div class="drop">Drop to open. Hold Shift to add to what is open.</div>}
        </div>
        {panels && showsTable.value && (
          <section class="drawer" aria-label="Search">
            <PanelView panel={panels.panel('search')} />
          </section>
        )}
      </main>
      {hasSides && (
        <Side panel={sides.right} label="Selection and changes">
          {panels && session.walkthroughs.current.value && <Section panel={panels.panel('roster')} />}
          {panels && <RightTabs ui={panels} isSimple={isSimple} />}
        </Side>
      )}
      <StatusBar
        review={review}
        keys={actions.keys}
        left={isSimple ? undefined : sides.left}
        right={sides.right}
      />
      {review && <Keys {...props} review={review} />}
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

/** The titles of more tabs than this do not fit, so they get icons. */
const MOST_TITLED_TABS = 4;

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

function Keys({ review, viewport, showsTable, keymap }: Props & { review: OpenReview }) {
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
      {isOpen && <KeysView keymap={keymap} groups={keyedActions(review, viewport, showsTable)} />}
    </div>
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
