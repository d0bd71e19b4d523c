import { startAction } from '../../features/collaboration/ui';
import { recentPanel } from '../../features/files/ui';
import { ICONS } from '../../ui/icons';
import type { Action } from '../../ui/panel';
import type { DesktopParts } from '../parts';
import { Button } from './button';
import { PanelView } from './panel-view';
import { Popover } from './popover';

export function Toolbar({
  session,
  themes,
  vr,
  viewButtons,
  pick,
}: DesktopParts & { viewButtons: readonly Action[]; pick: (how: 'open') => void }) {
  const panels = session.current.value?.ui;
  const isSimple = session.settings.isSimple.value;
  const otherTheme = themes.name.value === 'light' ? 'dark' : 'light';
  return (
    <header class="toolbar">
      <h1>Sitewalk</h1>
      {!isSimple && (
        <>
          <Button action={{ label: 'Open', icon: ICONS.open, run: () => pick('open') }} classes="shrinks" />
          <Popover label="Recent" icon={ICONS.recent} look="plain compact leftmost">
            <PanelView panel={recentPanel(session)} />
          </Popover>
        </>
      )}
      <div class="tools">
        {panels && <PanelView panel={panels.panel('tools')} look="plain" />}
        {panels && !isSimple && (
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
      {panels && (
        <Popover label="Settings" icon={ICONS.settings} look="plain compact">
          <PanelView panel={panels.panel('settings')} />
        </Popover>
      )}
      {panels && !isSimple && (
        <Popover label="Export" icon={ICONS.export} look="plain shrinks">
          <PanelView panel={panels.panel('export')} />
        </Popover>
      )}
      {session.walkthroughs.current.value && panels ? (
        <Popover
          label={
            session.current.value?.persistence.document.seat.value?.role === 'host' ? 'Invite' : 'Walkthrough'
          }
          icon={ICONS.people}
          look="filled shrinks beside"
        >
          <PanelView panel={panels.panel('invitation')} />
        </Popover>
      ) : (
        !isSimple && <Button action={startAction(session.walkthroughs)} look="filled" classes="shrinks" />
      )}
      <VrButton vr={vr} isOpen={panels !== undefined} />
    </header>
  );
}

/** Where VR cannot be entered, the button explains why and offers the emulator. */
function VrButton({ vr, isOpen }: Pick<DesktopParts, 'vr'> & { isOpen: boolean }) {
  const obstacle = vr.obstacle.value;
  if (!obstacle) {
    const unavailable = !isOpen ? 'Open a model first.' : vr.isImmersed.value ? 'You are in VR.' : undefined;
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
