import { batch, computed, signal } from '@preact/signals-core';
import { InputError } from '../../../ifc/input-error';
import { Emitter } from '../../../interaction/emitter';
import type { ReviewDocument } from '../../../review/review-document';
import type { Presence } from '../presence';
import type { LiveEvent, Member, Relayed, Roster, ServerMessage } from '../protocol';
import { LiveLink } from './live-link';
import { ReviewLink } from './review-link';
import type { ServerApi } from './server-api';

type EventOf<Type> = Extract<LiveEvent, { type: Type }>;

/** Far apart in hue, dark enough for white text, and none of them the selection's blue. */
const COLORS = [
  '#c2410c',
  '#0f766e',
  '#7e22ce',
  '#be185d',
  '#4d7c0f',
  '#a16207',
  '#0e7490',
  '#b91c1c',
  '#4338ca',
  '#57534e',
];
export const colorOf = ({ number }: Member): string => COLORS[number % COLORS.length]!;

/** One person's part in a room: who else is there, and what they are doing. It outlasts a change of models. */
export class Walkthrough {
  readonly review: ReviewLink;
  readonly live: LiveLink;
  readonly roster = signal<Roster | undefined>(undefined);
  readonly me = computed(() =>
    this.roster.value?.members.find(({ id }) => id === this.roster.value?.you.seat),
  );
  readonly isHost = computed(() => this.me.value?.role === 'host');
  /** By peer, this person's own too, each with the time when it began. */
  readonly drags = signal<ReadonlyMap<number, EventOf<'drag'> & { readonly since: number }>>(new Map());
  /** What the host presents, and where the host's tour is. */
  readonly stage = signal<EventOf<'present'>['stage']>(undefined);
  readonly tour = signal<EventOf<'tour'> | undefined>(undefined);
  readonly gatherings = new Emitter<number>();
  /** Changes when somebody arrives who has missed what was sent so far. */
  readonly newcomers = signal(0);
  /** The host's choices. */
  readonly isPresenting = signal(false);
  readonly leadsTours = signal(true);
  private readonly stop: () => void;

  constructor(
    readonly api: ServerApi,
    readonly document: ReviewDocument,
    readonly presence: Presence,
    private readonly notify: (text: string) => void,
  ) {
    this.review = new ReviewLink(api, document.shared);
    this.live = new LiveLink(api, {
      hear: (message) => batch(() => this.hear(message)),
      see: (poses) => {
        const others = poses.filter(({ peer }) =>
          presence.people.peek().some((person) => person.peer === peer),
        );
        for (const { peer, pose } of others) presence.hear(peer, pose, performance.now());
        if (others.length > 0) presence.arrivals.value++;
      },
    });
    this.stop = this.live.connection.subscribe(({ name }) => name !== 'online' && batch(() => this.meet([])));
  }

  /** Resolves when the seat and the review are there. */
  async arrived(signal?: AbortSignal): Promise<Roster> {
    const stops: (() => void)[] = [];
    const seated = new Promise<Roster>((resolve, reject) => {
      signal?.addEventListener('abort', () => reject(signal.reason as Error));
      stops.push(
        this.roster.subscribe(
          (roster) => roster && void this.review.arrived.then(() => resolve(roster), reject),
        ),
        this.live.connection.subscribe(
          (now) => 'cause' in now && !this.roster.peek() && reject(new InputError(now.cause)),
        ),
      );
    });
    return seated.finally(() => stops.forEach((stop) => stop()));
  }

  /** The first of the host's open pages. */
  get hostPeer(): number | undefined {
    return this.presence.people.peek().find(({ role }) => role === 'host')?.peer;
  }

  /** A number that nobody else who is here has, from 0 up. */
  placeBeside(peer: number): number {
    const { members = [], you } = this.roster.peek() ?? {};
    return members
      .flatMap(({ peers }) => peers)
      .filter((other) => other !== peer)
      .indexOf(you?.peer ?? -1);
  }

  close(): void {
    this.review.close();
    this.live.close();
    this.stop();
  }

  private hear(message: ServerMessage): void {
    if (message.type === 'refused') this.notify(`The server refused that: ${message.cause}.`);
    else if (message.type === 'event') this.follow(message);
    else if (message.type === 'roster') {
      this.roster.value = message;
      const { id, name, role } = this.me.value!;
      this.document.takeSeat({ id, name, role });
      if (role !== 'host') this.isPresenting.value = false;
      this.meet(message.members);
    }
  }

  private meet(members: readonly Member[]): void {
    const own = this.roster.peek()?.you.peer;
    const before = this.presence.people.peek();
    const hostBefore = this.hostPeer;
    const people = members.flatMap((member) =>
      member.peers.flatMap((peer) =>
        peer === own ? [] : { peer, name: member.name, role: member.role, color: colorOf(member) },
      ),
    );
    this.presence.meet(people);
    if (people.some(({ peer }) => !before.some((known) => known.peer === peer)))
      this.newcomers.value = this.newcomers.peek() + 1;
    const isHere = (peer: number) => members.some(({ peers }) => peers.includes(peer));
    this.drags.value = new Map([...this.drags.peek()].filter(([peer]) => isHere(peer)));
    if (this.hostPeer !== hostBefore) this.stage.value = undefined;
  }

  private follow({ peer, time, event }: Relayed): void {
    if (event.type === 'drag') {
      const drags = new Map(this.drags.peek());
      if (event.elements.length + event.records.length === 0) drags.delete(peer);
      else drags.set(peer, { ...event, since: drags.get(peer)?.since ?? time });
      this.drags.value = drags;
    }
    if (peer === this.roster.peek()?.you.peer) return;
    if (event.type === 'present') this.stage.value = event.stage;
    if (event.type === 'gather') this.gatherings.emit(peer);
    // The host repeats itself for newcomers, and that must not call the others back.
    if (
      event.type === 'tour' &&
      JSON.stringify(event) !== JSON.stringify(this.tour.peek() ?? { type: 'tour' })
    )
      this.tour.value = event;
  }
}
