import { computed, signal } from '@preact/signals-core';
import type { Walkthroughs } from '../../features/collaboration/ui';
import { messageOf } from '../../ifc/input-error';
import type { Admission, JoinedWalkthrough, RoomSession } from './room-session';

const LINK_HASH = /^#(join|seat|owner)=(.+)$/;

/** Starts and joins walkthroughs. Their code loads only then. */
export class WalkthroughLauncher implements Walkthroughs {
  readonly current = signal<JoinedWalkthrough | undefined>(undefined);
  /** The server says whether this visitor is its `owner` or a `guest`. It is undefined on a static host. */
  readonly visitorRole =
    document.querySelector('meta[name="sitewalk-server"]')?.getAttribute('content') ?? undefined;
  readonly obstacle = computed(() => {
    if (!this.visitorRole)
      return 'A walkthrough needs the sitewalk program as its server. Run “sitewalk model.ifc --lan”.';
    if (this.visitorRole !== 'owner') return 'Only the computer that runs Sitewalk can start a walkthrough.';
    if (this.session.progress.value) return 'Wait until the work under way has ended.';
    return this.session.current.value ? undefined : 'Open a model first.';
  });

  constructor(private readonly session: RoomSession) {
    // A link that is pasted over the address changes only its hash, which loads nothing.
    addEventListener('hashchange', () => {
      if (LINK_HASH.test(location.hash)) location.reload();
    });
  }

  /** Follows the link that the page was opened with. Returns false if there is none. */
  followAddress(): boolean {
    const [, kind, value] = LINK_HASH.exec(location.hash) ?? [];
    if (value === undefined) return false;
    if (kind === 'owner') void this.becomeOwner(value);
    else this.join(kind === 'join' ? { token: value } : { seatId: value });
    return true;
  }

  join(admission: Admission): void {
    this.session.openShared(async (signal) => {
      const { joinRoom } = await import('./enter-room');
      return joinRoom(this.session, admission, signal);
    });
    // A person can walk before a large review has arrived, but a script or an import needs all of it.
    const synced = this.session.opening.then(() => this.current.peek()?.synced);
    this.session.waitForOpeningAfter(synced.catch(() => undefined));
  }

  start(): void {
    void this.session.runSharingTask('The walkthrough could not start', async (signal) => {
      const { startRoom } = await import('./enter-room');
      await startRoom(this.session, signal);
    });
  }

  private async becomeOwner(key: string): Promise<void> {
    history.replaceState(null, '', location.pathname + location.search);
    try {
      const { ok } = await fetch('api/owner', {
        method: 'POST',
        headers: { Authorization: `Bearer ${key}` },
      });
      if (!ok) throw new Error('This is not the owner’s link of this server.');
      location.reload();
    } catch (error) {
      this.session.notify({ tone: 'error', text: messageOf(error) });
    }
  }
}
