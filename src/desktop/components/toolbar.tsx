import { useMemo } from 'preact/hooks';
import type { VrEntry } from '../../app/vr-entry';
import { startWalkthroughAction } from '../../features/collaboration/ui';
import { recentPanel } from '../../features/files/ui';
import { projectsPanel } from '../../features/projects/ui';
import { ICONS } from '../../ui/icons';
import type { Action } from '../../ui/panel';
import type { OpenMode } from '../file-input';
import type { DesktopServices } from '../services';
import { Button } from './button';
import { PanelView } from './panel-view';
import { Popover } from './popover';

interface Props extends DesktopServices {
  viewButtons: readonly Action[];
  pickFiles: (mode: OpenMode) => void;
}

export function Toolbar({ session, themes, vr, viewButtons, pickFiles }: Props) {
  const ui = session.current.value?.ui;
  const isSimple = session.settings.isSimple.value;
  const otherTheme = themes.name.value === 'light' ? 'dark' : 'light';
  return (
    <header class="toolbar">
      <h1>Sitewalk</h1>
      {!isSimple && (
        <>
          <Button
            action={{ label: 'Open', icon: ICONS.open, run: () => pickFiles('open') }}
            classes="shrinks"
          />
          <Popover label="Projects" icon={ICONS.projects} look="plain compact at-left">
            <Projects session={session} />
          </Popover>
          <Popover label="Recent" icon={ICONS.recent} look="plain compact at-left leftmost">
            <PanelView panel={recentPanel(session)} />
          </Popover>
        </>
      )}
      <div class="tools">
        {ui && <PanelView panel={ui.panel('tools')} look="plain" />}
        {ui && !isSimple && (
          <div class="buttons" role="group" aria-label="View">
            {viewButtons.map((action) => (
              <Button key={action.label} action={action} />
            ))}
          </div>
        )}
      </div>
      <Button
        action={{ label: `Use the ${otherTheme} theme`, icon: ICONS[otherTheme], run: () => themes.toggle() }}
        look="icon"
      />
      {ui && (
        <Popover label="Settings" icon={ICONS.settings} look="plain compact">
          <PanelView panel={ui.panel('settings')} />
        </Popover>
      )}
      {ui && !isSimple && (
        <Popover label="Export" icon={ICONS.export} look="plain shrinks">
          <PanelView panel={ui.panel('export')} />
        </Popover>
      )}
      <WalkthroughButton session={session} />
      <VrButton vr={vr} hasModel={ui !== undefined} />
    </header>
  );
}

/** The panel is made anew each time that it is shown, which brings its list up to date. */
function Projects({ session }: Pick<DesktopServices, 'session'>) {
  const panel = useMemo(() => projectsPanel(session), [session]);
  return (
    <div class="projects">
      <PanelView panel={panel} />
    </div>
  );
}

function WalkthroughButton({ session }: Pick<DesktopServices, 'session'>) {
  const review = session.current.value;
  if (session.walkthroughs.current.value && review) {
    const isHost = review.persistence.document.seat.value?.role === 'host';
    return (
      <Popover label={isHost ? 'Invite' : 'Walkthrough'} icon={ICONS.people} look="filled shrinks beside">
        <PanelView panel={review.ui.panel('invitation')} />
      </Popover>
    );
  }
  if (session.settings.isSimple.value) return null;
  return <Button action={startWalkthroughAction(session.walkthroughs)} look="filled" classes="shrinks" />;
}

function reasonNotToEnter(vr: VrEntry, hasModel: boolean): string | undefined {
  if (!hasModel) return 'Open a model first.';
  return vr.isImmersed.value ? 'You are in VR.' : undefined;
}

/** Where VR cannot be entered, the button explains why and offers the emulator. */
function VrButton({ vr, hasModel }: Pick<DesktopServices, 'vr'> & { hasModel: boolean }) {
  const obstacle = vr.obstacle.value;
  if (!obstacle) {
    const unavailable = reasonNotToEnter(vr, hasModel);
    return (
      <Button
        action={{ label: 'Enter VR', icon: ICONS.headset, unavailable, run: () => void vr.enter() }}
        look="primary"
      />
    );
  }
  const emulate = () => {
    const url = new URL(location.href);
    url.searchParams.set('emulate', 'quest3');
    location.assign(url);
  };
  return (
    <Popover label="Enter VR" icon={ICONS.headset} look="filled" title={obstacle}>
      <h3 class="heading">VR is not available</h3>
      <p class="text">{obstacle}</p>
      <div class="buttons">
        <Button
          action={{ label: 'Try an emulated headset', icon: ICONS.headset, run: emulate }}
          look="filled"
        />
      </div>
    </Popover>
  );
}
