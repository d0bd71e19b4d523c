import { sampleRequest } from '../../app/loading/model-requests';
import type { Session } from '../../app/session';
import { offersPanel } from '../../features/projects/ui';
import { ICONS } from '../../ui/icons';
import { Button } from './button';
import { Icon } from './icon';
import { JoinForm } from './join-form';
import { PanelView } from './panel-view';

/** Shows a tour's caption, notices and progress over the bottom of the view. */
export function Messages({ session }: { session: Session }) {
  const progress = session.progress.value;
  const notice = session.notice.value;
  const caption = session.current.value?.ui.panel('caption');
  const offers = offersPanel(session.projects);
  const dismissNotice = () => {
    session.notice.value = undefined;
  };
  return (
    <div class="messages">
      {caption && caption.rows().length > 0 && (
        <section class="card tour" aria-label={caption.title} aria-live="polite">
          <PanelView panel={caption} />
        </section>
      )}
      {!session.settings.isSimple.value && offers.rows().length > 0 && (
        <section class="card offer" aria-label={offers.title} aria-live="polite">
          <PanelView panel={offers} />
        </section>
      )}
      {notice && (
        <div class={`card notice ${notice.tone}`} role={notice.tone === 'error' ? 'alert' : 'status'}>
          <Icon icon={notice.tone === 'error' ? ICONS.warning : ICONS.confirm} />
          <p>{notice.text}</p>
          <Button action={{ label: 'Dismiss', icon: ICONS.close, run: dismissNotice }} look="icon" />
        </div>
      )}
      {progress && (
        <div class="card notice">
          <label>
            <span>{progress.text}</span>
            {progress.fraction === undefined ? (
              <progress key="unknown" />
            ) : (
              <progress value={progress.fraction} />
            )}
          </label>
          <Button action={{ label: 'Cancel', run: () => session.cancel() }} look="filled" />
        </div>
      )}
    </div>
  );
}

export function NothingOpen({ session }: { session: Session }) {
  if (session.current.value || session.progress.value) return null;
  if (session.walkthroughs.visitorRole === 'guest') return <JoinForm session={session} />;
  return (
    <div class="placeholder">
      <h2>No model is open</h2>
      <p>Drop an IFC file here, or choose Open. It stays on this computer.</p>
      <Button
        action={{ label: 'Show the sample building', run: () => session.open([sampleRequest()]) }}
        look="primary"
      />
    </div>
  );
}
