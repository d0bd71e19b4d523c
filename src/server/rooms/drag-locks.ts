/** One page's hold on the elements that it is dragging. */
export interface DragLock {
  readonly peer: number;
  readonly seatId: string;
  readonly name: string;
  readonly elements: readonly string[];
  /** This is on the clock of the peer's server. */
  readonly startTime: number;
}

interface HeldLock extends DragLock {
  readonly keys: ReadonlySet<string>;
}

const held = (lock: DragLock): HeldLock => ({ ...lock, keys: new Set(lock.elements) });

const overlaps = (lock: HeldLock, elements: readonly string[]) => elements.some((key) => lock.keys.has(key));

const isEarlier = (a: DragLock, b: DragLock) =>
  a.startTime === b.startTime ? a.peer < b.peer : a.startTime < b.startTime;

/**
 * Knows who is dragging which elements in one room. Servers tell each other of their locks. If two grant one element
 * before they hear of each other, both work out the same winner, and the loser's server takes its lock back.
 */
export class DragLocks {
  private readonly byPeer = new Map<number, HeldLock>();
  private readonly byServer = new Map<string, readonly HeldLock[]>();

  /** @param onChange is called when a lock of this server's own peers is granted, changed or freed */
  constructor(private readonly onChange: () => void) {}

  /** Lists the locks of this server's own peers. */
  local(): DragLock[] {
    return [...this.byPeer.values()].map(({ peer, seatId, name, elements, startTime }) => ({
      peer,
      seatId,
      name,
      elements,
      startTime,
    }));
  }

  /** Grants or renews a lock. If another stands in its way, that one is returned and the peer holds nothing. */
  claim(claim: DragLock): DragLock | undefined {
    const { peer, elements } = claim;
    const own = this.byPeer.get(peer);
    const isRenewal = own?.elements.length === elements.length && elements.every((key) => own.keys.has(key));
    if (isRenewal) return undefined;
    const rival = this.all().find((lock) => lock.peer !== peer && overlaps(lock, elements));
    if (rival ?? elements.length === 0) {
      this.release(peer);
      return rival;
    }
    this.byPeer.set(peer, held(claim));
    this.onChange();
    return undefined;
  }

  release(peer: number): void {
    if (this.byPeer.delete(peer)) this.onChange();
  }

  /** Finds a lock on any of the elements that another person holds. */
  heldAgainst(seatId: string, elements: readonly string[]): DragLock | undefined {
    return this.all().find((lock) => lock.seatId !== seatId && overlaps(lock, elements));
  }

  /** Takes note of all of another server's locks. Returns each local peer that has lost its own, with the winner. */
  setRemote(serverId: string, locks: readonly DragLock[]): [peer: number, winner: DragLock][] {
    const remote = locks.map(held);
    this.byServer.set(serverId, remote);
    const losers: [number, DragLock][] = [];
    for (const own of [...this.byPeer.values()]) {
      const winner = remote.find((lock) => isEarlier(lock, own) && overlaps(lock, own.elements));
      if (!winner) continue;
      this.release(own.peer);
      losers.push([own.peer, winner]);
    }
    return losers;
  }

  forgetServer(serverId: string): void {
    this.byServer.delete(serverId);
  }

  private all(): HeldLock[] {
    return [...this.byPeer.values(), ...[...this.byServer.values()].flat()];
  }
}
