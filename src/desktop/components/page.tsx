import type { ReadonlySignal, Signal } from '@preact/signals';
import { useState } from 'preact/hooks';
import type { OpenReview } from '../../browser/open-review';
import type { Action, Panel } from '../../panels/description';
import { ICONS } from '../../panels/icons';
import { guestPages } from '../../panels/panels';
import type { Keymap } from '../keyboard';
import type { DesktopParts } from '../parts';
import type { SidePanel } from '../side-panels';
import { keyedActions, viewActions } from '../view-actions';
import type { Viewport } from '../viewport';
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
  viewport: Viewport;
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
  const panels = vr.isImmersed.value ? undefined : review?.panels;
  const actions = viewActions(viewport, showsTable, session.travel);
  const isOnPaper = review?.isOnPaper.value ?? false;
  // They are there while the first model loads, so that the view keeps its size.
  const hasSides = review !== undefined || session.progress.value !== undefined;
  const isSimple = session.company.isSimple.value;
  return (
    <div class={isSimple ? 'page simple' : 'page'}>
      <Toolbar {...props} viewButtons={[actions.table]} />
      {hasSides && !isSimple && (
        <Side panel={sides.left} label="Model and review">
          {panels && (
            <Section
              panel={panels.files.open}
              action={{ label: 'Add models', icon: ICONS.add, run: () => props.pick('add') }}
            />
          )}
          {panels && <PanelTabs key={panels} review={review!} side="left" />}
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
              <PanelView panel={panels.toolOptions} look="plain" />
            </div>
          )}
          {panels && (
            <ViewCube
              viewport={viewport}
              hasCube={!isOnPaper}
              actions={isOnPaper ? [actions.fit] : [actions.walk, actions.fit, actions.home, actions.flat]}
            />
          )}
          {display.stage.value ? <NothingOpen session={session} /> : <NoGraphics />}
          <Messages session={session} />
          {isDropping.value && <div class="drop">Drop to open. Hold Shift to add to what is open.</div>}
        </div>
        {panels && showsTable.value && (
          <section class="drawer" aria-label="Search">
            <PanelView panel={panels.pages.table} />
          </section>
        )}
      </main>
      {hasSides && (
        <Side panel={sides.right} label="Selection and changes">
          {panels && session.walkthroughs.current.value && <Section panel={panels.walkthrough.people} />}
          {panels &&
            (isSimple ? (
              <Tabs panels={guestPages(panels)} grows usesIcons={panels.added.value.length > 0} />
            ) : (
              <PanelTabs review={review!} side="right" />
            ))}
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

function PanelTabs({ review: { panels, toolbox }, side }: { review: OpenReview; side: 'left' | 'right' }) {
  const {
    tree,
    views,
    tours,
    visibility,
    issues,
    drawings,
    sheets,
    measurements,
    markup,
    sections,
    properties,
    edit,
    selection,
    colour,
    changes,
  } = panels.pages;
  const forTool: Partial<Record<string, Panel>> = {
    measure: measurements,
    note: markup,
    draw: markup,
    section: sections,
  };
  return side === 'left' ? (
    <>
      <Tabs panels={[tree, views, tours, visibility, issues, drawings, sheets]} grows usesIcons />
      <Tabs panels={[measurements, markup, sections]} suggest={() => forTool[toolbox.toolName.value]} />
    </>
  ) : (
    <>
      <Tabs
        panels={[properties, edit, selection, colour, ...panels.added.value]}
        grows
        usesIcons={panels.added.value.length > 0}
      />
      <Section panel={changes} />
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
