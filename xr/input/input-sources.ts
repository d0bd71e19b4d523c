import type { PlayArea } from '../locomotion/play-area';
import { SESSION_ACTION_EVENTS } from './action-queue';
import type { ControllerLayout } from './controller-layout';
import { InputSource } from './input-source';

/** How a person works the headset, which decides what the guide tells them. */
export type InputStyle = ControllerLayout | 'hands' | 'gaze and pinch' | 'point and select';

/** The input sources of a session. */
export class InputSources {
  all: InputSource[] = [];
  /** A device with gaze and pinch has no source until the first pinch, so that is assumed at first. */
  style: InputStyle = 'gaze and pinch';

  constructor(
    private readonly session: XRSession,
    private readonly referenceSpace: XRReferenceSpace,
    private readonly playArea: PlayArea,
  ) {}

  /** Whether all that the person can do is select, so that the menu and moving about need buttons in the view. */
  get isSelectOnly(): boolean {
    return this.style === 'gaze and pinch' || this.style === 'point and select';
  }

  /** Queues the session's select and squeeze events on their sources. Returns the function that stops this. */
  listen(): () => void {
    const listening = new AbortController();
    const { signal } = listening;
    for (const type of SESSION_ACTION_EVENTS) {
      const queue = ({ inputSource, frame }: XRInputSourceEvent) =>
        this.wrap(inputSource).queue(type, frame, this.referenceSpace);
      this.session.addEventListener(type, queue, { signal });
    }
    return () => listening.abort();
  }

  /** Adds the session's new sources, and marks those that it has removed. */
  refresh(): void {
    const connected = [...this.session.inputSources];
    for (const native of connected) this.wrap(native);
    for (const source of this.all) source.isConnected = connected.includes(source.native);
    const hasPinchSource = this.all.some(({ isTransient }) => isTransient);
    for (const source of this.all)
      if (hasPinchSource && source.isHand && !source.hasSelected) source.isAuxiliary = true;
  }

  /** Takes out the sources that the session has removed, and gives them. Their last events must have been used. */
  takeDisconnected(): InputSource[] {
    const disconnected = this.all.filter(({ isConnected }) => !isConnected);
    this.all = this.all.filter(({ isConnected }) => isConnected);
    return disconnected;
  }

  /** The style stays as it was while there is no source, as when both hands are out of sight. */
  updateStyle(mainHand: XRHandedness): void {
    const controllers = this.all.filter(({ layout }) => layout);
    const menuController = controllers.find(({ handedness }) => handedness !== mainHand) ?? controllers[0];
    const selectOnly = this.all.find(({ kind }) => kind === 'select-only');
    if (this.all.some(({ isHand }) => isHand)) this.style = 'hands';
    else if (menuController?.layout) this.style = menuController.layout;
    else if (selectOnly) this.style = selectOnly.isTransient ? 'gaze and pinch' : 'point and select';
  }

  /** A source's first event can arrive before the first frame that lists it. */
  private wrap(native: XRInputSource): InputSource {
    const known = this.all.find((source) => source.native === native);
    if (known) return known;
    const added = new InputSource(this.unusedId(native), native, this.playArea);
    this.all.push(added);
    return added;
  }

  /** Several sources can have one handedness, as a hand and its pinch do. */
  private unusedId({ handedness }: XRInputSource): string {
    const firstChoice = `controller-${handedness}`;
    const isTaken = (id: string) => this.all.some((source) => source.id === id);
    let id = firstChoice;
    for (let number = 2; isTaken(id); number++) id = `${firstChoice}-${number}`;
    return id;
  }
}
