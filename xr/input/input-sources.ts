import type { PlayArea } from '../locomotion/play-area';
import { INPUT_ACTION_EVENTS, InputSource } from './input-source';

/** The controllers and hands that are connected to a session. */
export class InputSources {
  all: InputSource[] = [];

  constructor(
    private readonly session: XRSession,
    private readonly playArea: PlayArea,
  ) {}

  get includesHands(): boolean {
    return this.all.some(({ isHand }) => isHand);
  }

  /** Queues the session's select and squeeze events on their sources. Returns the function that stops this. */
  listen(): () => void {
    const listening = new AbortController();
    const { signal } = listening;
    for (const type of INPUT_ACTION_EVENTS)
      this.session.addEventListener(type, ({ inputSource }) => this.wrap(inputSource).queue(type), {
        signal,
      });
    return () => listening.abort();
  }

  /** Brings the list up to date with the session, and gives the sources that have disconnected. */
  refresh(): InputSource[] {
    const connected = [...this.session.inputSources];
    const disconnected = this.all.filter(({ native }) => !connected.includes(native));
    this.all = connected.map((native) => this.wrap(native));
    return disconnected;
  }

  /** A source's first event can arrive before the first frame that lists it. */
  private wrap(native: XRInputSource): InputSource {
    const known = this.all.find((source) => source.native === native);
    if (known) return known;
    const added = new InputSource(native, this.playArea);
    this.all.push(added);
    return added;
  }
}
