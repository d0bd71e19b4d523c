import { computed, signal } from '@preact/signals-core';
import type { Walkthroughs } from '../../features/collaboration/ui';
import { messageOf } from '../../ifc/input-error';
import type { Session } from '../session';
import type { RoomConnection } from './room-connection';

const loadAttendance = () => import('./room-connection');

/** Starts and joins walkthroughs. Their code loads only then. */
export class WalkthroughLauncher implements Walkthroughs {
  readonly current = signal<RoomConnection | undefined>(undefined);
  /** What the page's server takes this visitor for. Undefined on a static host. */
  readonly standing =
    document.querySelector('meta[name="sitewalk-server"]')?.getAttribute('content') ?? undefined;
  readonly obstacle = computed(() => {
    if (!this.standing)
      return 'A walkthrough needs the sitewalk program as its server. Run “sitewalk model.ifc --lan”.';
    if (this.standing !== 'owner') return 'Only the computer that runs Sitewalk can start a walkthrough.';
    if (this.session.progress.value) return 'Wait until the work under way has ended.';
    return this.session.current.value ? undefined : 'Open a model first.';
  });

  constructor(private readonly session: Session) {
    // A link that is pasted over the address changes only its hash, which loads nothing.
    addEventListener('hashchange', () => /^#(join|seat|owner)=/.test(location.hash) && location.reload());
  }

  /** Follows the link that the page was opened with. False if there is none. */
  followAddress(): boolean {
    const [, kind, value] = /^#(join|seat|owner)=(.+)$/.exec(location.hash) ?? [];
    if (kind === 'owner') void this.becomeOwner(value!);
    else if (kind) this.join({ [kind]: value });
    return kind !== undefined;
  }

  join(way: { join?: string; seat?: string; code?: string }): void {
    this.session.openShared(async (signal) => (await loadAttendance()).join(this.session, way, signal));
  }

  start(): void {
    void this.session.work('The walkthrough could not start', async (signal) =>
      (await loadAttendance()).start(this.session, signal),
    );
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
