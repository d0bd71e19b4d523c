import { batch, computed, signal } from '@preact/signals-core';
import { InputError } from '../../../ifc/input-error';
import { Emitter } from '../../../interaction/emitter';
import type { ReviewDocument } from '../../../review/review-document';
import type { PeerPose } from '../pose-codec';
import type { Person, Presence } from '../presence';
import type { LiveEvent, LockedNotice, Member, RelayedEvent, Roster, ServerMessage } from '../protocol';
import { LiveSocket } from './live-socket';
import { colorOfMember } from './member-colors';
import type { ServerApi } from './server-api';
import { ReviewSync } from './sync/review-sync';

type EventOf<Type> = Extract<LiveEvent, { type: Type }>;

/** `startTime` is on the server's clock. */
type PeerDrag = EventOf<'drag'> & { readonly startTime: number };

const NO_TOUR: EventOf<'tour'> = { type: 'tour' };

/** One person's part in a room: who else is there, and what they are doing. It outlasts a change of models. */
export class Walkthrough {
  readonly review: ReviewSync;
  readonly live: LiveSocket;
  readonly roster = signal<Roster | undefined>(undefined);
  readonly me = computed(() => {
    const roster = this.roster.value;
    return roster?.members.find(({ id }) => id === roster.you.seat);
  });
  readonly isHost = computed(() => this.me.value?.role === 'host');
  /** The drag of each peer that has one, this page included. */
  readonly drags = signal<ReadonlyMap<number, PeerDrag>>(new Map());
  /** What the host presents to this page. */
  readonly presentation = signal<EventOf<'present'>['stage']>(undefined);
  /** The host's last word on where the tour is. */
  readonly hostTour = signal<EventOf<'tour'> | undefined>(undefined);
  /** Emits the host's peer number when the host gathers everyone. */
  readonly gatherEvents = new Emitter<number>();
  /** Emits when the server refuses this page's drag. */
  readonly lockEvents = new Emitter<LockedNotice>();
  /** Counts up when somebody joins, who has missed what was sent so far. */
  readonly joinCount = signal(0);
  /** Whether this person, as host, presents to the others. */
  readonly isPresenting = signal(false);
  /** Whether this person, as host, takes the others along on a tour. */
  readonly leadsTours = signal(true);
  private readonly unsubscribe: () => void;

  constructor(
    readonly api: ServerApi,
    readonly document: ReviewDocument,
    readonly presence: Presence,
    private readonly notify: (text: string) => void,
  ) {
    this.review = new ReviewSync(api, document);
    this.review.arrival.subscribe((arrival) => {
      document.isArriving = arrival === 'downloading';
    });
    this.live = new LiveSocket(api, {
      onMessage: (message) => batch(() => this.onMessage(message)),
      onPoses: (poses) => this.onPoses(poses),
    });
    this.unsubscribe = this.live.connection.subscribe(({ name }) => {
      if (name !== 'online') batch(() => this.setMembers([]));
    });
  }

  /** Resolves when the roster has arrived, and the review too unless it is large. */
  async arrived(signal?: AbortSignal): Promise<Roster> {
    const subscriptions: (() => void)[] = [];
    try {
      return await new Promise<Roster>((resolve, reject) => {
        signal?.addEventListener('abort', () => reject(signal.reason as Error));
        subscriptions.push(
          this.roster.subscribe((roster) => {
            if (roster) this.review.started.then(() => resolve(roster), reject);
          }),
          this.live.connection.subscribe((state) => {
            if ('cause' in state && !this.roster.peek()) reject(new InputError(state.cause));
          }),
        );
      });
    } finally {
      for (const unsubscribe of subscriptions) unsubscribe();
    }
  }

  /** The first of the host's open pages, other than this one. */
  get hostPeer(): number | undefined {
    return this.presence.people.peek().find(({ role }) => role === 'host')?.peer;
  }

  /** Numbers this page's standing place beside a peer, from 0 up. Nobody else who is here gets the same number. */
  slotBeside(peer: number): number {
    const roster = this.roster.peek();
    if (!roster) return -1;
    const otherPeers = roster.members.flatMap(({ peers }) => peers).filter((other) => other !== peer);
    return otherPeers.indexOf(roster.you.peer);
  }

  close(): void {
    this.review.close();
    this.document.isArriving = false;
    this.live.close();
    this.unsubscribe();
  }

  private onPoses(poses: readonly PeerPose[]): void {
    const { presence } = this;
    const people = presence.people.peek();
    const othersPoses = poses.filter(({ peer }) => people.some((person) => person.peer === peer));
    for (const { peer, pose } of othersPoses) presence.addPose(peer, pose, performance.now());
    if (othersPoses.length > 0) presence.poseVersion.value++;
  }

  private onMessage(message: ServerMessage): void {
    if (message.type === 'refused') this.notify(`The server refused that: ${message.cause}.`);
    else if (message.type === 'event') this.onEvent(message);
    else if (message.type === 'locked') this.lockEvents.emit(message);
    else if (message.type === 'roster') this.onRoster(message);
  }

  private onRoster(roster: Roster): void {
    this.roster.value = roster;
    const me = this.me.value;
    if (!me) throw new Error('The roster lacks the seat that it was sent to.');
    const { id, name, role } = me;
    const roleBefore = this.document.seat.peek()?.role;
    this.document.takeSeat({ id, name, role });
    if (role !== roleBefore) this.review.retry();
    if (role !== 'host') this.isPresenting.value = false;
    this.setMembers(roster.members);
  }

  private setMembers(members: readonly Member[]): void {
    const ownPeer = this.roster.peek()?.you.peer;
    const peersBefore = new Set(this.presence.people.peek().map(({ peer }) => peer));
    const hostBefore = this.hostPeer;
    const everybody = members.flatMap(pagesOf);
    const others = everybody.filter(({ peer }) => peer !== ownPeer);
    this.presence.setPeople(others);
    if (others.some(({ peer }) => !peersBefore.has(peer))) this.joinCount.value = this.joinCount.peek() + 1;
    const isPresent = (peer: number) => everybody.some((person) => person.peer === peer);
    this.drags.value = new Map([...this.drags.peek()].filter(([peer]) => isPresent(peer)));
    if (this.hostPeer !== hostBefore) this.presentation.value = undefined;
  }

  private onEvent({ peer, time, event }: RelayedEvent): void {
    if (event.type === 'drag') this.onDrag(peer, event, time);
    if (peer === this.roster.peek()?.you.peer) return;
    if (event.type === 'present') this.presentation.value = event.stage;
    if (event.type === 'gather') this.gatherEvents.emit(peer);
    if (event.type === 'tour') this.onTour(event);
  }

  private onDrag(peer: number, event: EventOf<'drag'>, time: number): void {
    const drags = new Map(this.drags.peek());
    const hasEnded = event.elements.length + event.records.length === 0;
    if (hasEnded) drags.delete(peer);
    else drags.set(peer, { ...event, startTime: drags.get(peer)?.startTime ?? time });
    this.drags.value = drags;
  }

  private onTour(event: EventOf<'tour'>): void {
    // The host repeats the event for newcomers, and that must not call the others back.
    const isRepeat = JSON.stringify(event) === JSON.stringify(this.hostTour.peek() ?? NO_TOUR);
    if (!isRepeat) this.hostTour.value = event;
  }
}

/** A member is shown as one person for each page that they have open. */
function pagesOf(member: Member): Person[] {
  const { name, role } = member;
  return member.peers.map((peer) => ({ peer, name, role, color: colorOfMember(member) }));
}
