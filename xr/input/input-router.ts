import type { OpenReview } from '../../src/app/open-review';
import type { Vec3 } from '../../src/geometry/math/vector';
import type { Dragger } from '../../src/interaction/manipulation/dragger';
import type { Pointer } from '../../src/interaction/pointer';
import type { Toolbox } from '../../src/interaction/toolbox';
import type { Workspace } from '../../src/interaction/workspace';
import type { Locomotion } from '../locomotion/locomotion';
import type { Tabletop } from '../locomotion/tabletop';
import { WindowInput } from '../windows/window-input';
import type { WindowManager } from '../windows/window-manager';
import type { InputActionEvent, InputSource } from './input-source';
import type { InputSources } from './input-sources';

export interface InputRouterOptions {
  readonly review: Pick<OpenReview, 'workspace' | 'toolbox' | 'notify'>;
  readonly inputSources: InputSources;
  readonly windows: WindowManager;
  readonly locomotion: Locomotion;
  readonly tabletop: Tabletop;
}

/** Gives each input source to locomotion, the tabletop, a window or the tools, once a frame. */
export class InputRouter {
  /** The source whose trigger was pulled last. Only its ray gets the tool's feedback. */
  active: InputSource | undefined;
  private readonly toolbox: Toolbox;
  private readonly workspace: Pick<Workspace, 'settings' | 'navigation'>;
  private readonly inputSources: InputSources;
  private readonly windows: WindowManager;
  private readonly windowInput: WindowInput;
  private readonly locomotion: Locomotion;
  private readonly tabletop: Tabletop;
  private lastMainHand: string | undefined;

  constructor({ review, inputSources, windows, locomotion, tabletop }: InputRouterOptions) {
    this.toolbox = review.toolbox;
    this.workspace = review.workspace;
    this.inputSources = inputSources;
    this.windows = windows;
    this.windowInput = new WindowInput(windows, review.notify);
    this.locomotion = locomotion;
    this.tabletop = tabletop;
  }

  /** Whether the source's target ray can do anything now, and so should be drawn. */
  isPointing(source: InputSource): boolean {
    const { viewfinder } = this.toolbox.feedback.value;
    if (source === this.windows.holder || this.tabletop.isHeldBy(source.id)) return false;
    if (this.windowInput.isUsedBy(source)) return true;
    const holdsViewfinder = viewfinder && source === this.active;
    return !this.isLocomotionHand(source) && !holdsViewfinder;
  }

  sourcesUsingTools(): InputSource[] {
    return this.inputSources.all.filter(
      (source) => source === this.active || this.toolbox.isBusyWith(source.id),
    );
  }

  /** Gives the source that the person is not working with. */
  idleSource(): InputSource | undefined {
    return this.inputSources.all.find((source) => source !== this.active);
  }

  /** Reads every source for this frame. Raising the off hand's palm summons the hand window. */
  readInput(frame: XRFrame, referenceSpace: XRReferenceSpace): void {
    const { inputSources, windows } = this;
    for (const source of inputSources.refresh()) this.disconnect(source);
    for (const source of inputSources.all) {
      const wasPalmRaised = source.isPalmRaised;
      source.read(frame, referenceSpace);
      if (source.isPalmRaised === wasPalmRaised || windows.isTyping || !this.isOffHand(source)) continue;
      if (source.isPalmRaised) windows.summon(source);
      else windows.dismiss();
    }
  }

  routeToLocomotion(seconds: number): void {
    const gripPoints = new Map<string, Vec3>();
    for (const source of this.inputSources.all) {
      this.moveWith(source, seconds);
      if (source.grip) gripPoints.set(source.id, source.grip.point);
    }
    this.tabletop.follow(gripPoints);
  }

  routeToWindowsAndTools(seconds: number): void {
    this.chooseActiveSource();
    for (const source of this.inputSources.all) this.pointWith(source, seconds);
  }

  dispose(): void {
    this.toolbox.cancel();
    for (const { id } of this.inputSources.all) this.toolbox.leave(id);
  }

  private disconnect(source: InputSource): void {
    this.toolbox.leave(source.id);
    this.tabletop.release(source.id);
    if (this.windows.holder === source) this.windows.dismiss();
  }

  private moveWith(source: InputSource, seconds: number): void {
    const { toolbox, locomotion, tabletop } = this;
    const isDragging = toolbox.drag.value !== undefined;
    const isUsedElsewhere = isDragging || (!locomotion.arcOf(source) && this.windowInput.isUsedBy(source));
    if (source.events.includes(source.isHand ? 'selectend' : 'squeezeend')) tabletop.release(source.id);
    if (isUsedElsewhere) return locomotion.suspend(source);
    if (source.isHand) return this.moveWithHand(source);
    const isOffHandOfPair = this.isOffHand(source) && this.inputSources.all.length > 1;
    locomotion.useThumbstick(source, isOffHandOfPair, seconds);
  }

  private moveWithHand(hand: InputSource): void {
    const { locomotion, tabletop } = this;
    if (this.workspace.navigation.isWalking.value) {
      if (this.isOffHand(hand)) locomotion.usePinch(hand);
      return;
    }
    const startsPinch = hand.events.at(-1) === 'selectstart' && !hand.isPalmRaised;
    const mayGrab = this.isOffHand(hand) || tabletop.isHeld;
    if (startsPinch && mayGrab && hand.grip) tabletop.grab(hand.id, hand.grip.point);
  }

  /** Falls back to the main hand when the active source cannot point, and always with tracked hands. */
  private chooseActiveSource(): void {
    const { active } = this;
    const mainHand = this.workspace.settings.mainHand.value;
    const available = this.inputSources.all.filter(
      (source) => source.targetRay && source !== this.windows.holder,
    );
    const staysActive =
      active && available.includes(active) && !active.isHand && mainHand === this.lastMainHand;
    if (!staysActive) this.active = available.find((source) => !this.isOffHand(source)) ?? available[0];
    this.lastMainHand = mainHand;
  }

  private pointWith(source: InputSource, seconds: number): void {
    const { toolbox, windows, tabletop } = this;
    const { pointer, id, events, grip } = source;
    if (!pointer || this.locomotion.arcOf(source) || tabletop.isHeldBy(id)) return toolbox.leave(id);
    if (source.wasPressed('upper')) toolbox.escape();
    const isBusy = toolbox.isBusyWith(id);
    if (toolbox.dragger.isHeldBy(id)) adjustDrag(source, toolbox.dragger);
    else if (source.wasPressed('lower') || source.wasPressed('stick')) windows.toggleOn(source);

    // Even the hand with the window can help to turn what the other has grabbed.
    const joinsGrab = toolbox.drag.value?.channel === 'grab' && events.includes('squeezestart');
    const isClaimedByTool = isBusy || joinsGrab;
    if (!isClaimedByTool && this.windowInput.use(source, seconds)) return toolbox.leave(id);
    const canUseTools = source !== windows.holder && !this.isLocomotionHand(source);
    if (isClaimedByTool || canUseTools) this.sendToTools(source, pointer, isBusy);
    else toolbox.leave(id);

    // A squeeze that grabs no element grabs the whole model.
    const grabbedNothing = events.at(-1) === 'squeezestart' && !toolbox.drag.value;
    if (grabbedNothing && grip && !this.workspace.navigation.isWalking.value) tabletop.grab(id, grip.point);
  }

  private sendToTools(source: InputSource, pointer: Pointer, isBusy: boolean): void {
    const { toolbox } = this;
    const { events } = source;
    const startsSelect = events.includes('selectstart');
    if (startsSelect) this.windows.lastPressed = undefined;
    if ((startsSelect || events.includes('squeezestart')) && !toolbox.drag.value) this.active = source;
    if (source === this.active || isBusy) toolbox.move(pointer);
    for (const event of events) this.sendEvent(event, pointer);
  }

  private sendEvent(event: InputActionEvent, pointer: Pointer): void {
    switch (event) {
      case 'selectstart':
        this.toolbox.press(pointer);
        break;
      case 'selectend':
        this.toolbox.release(pointer.id);
        break;
      case 'squeezestart':
        if (!this.tabletop.isHeld) this.toolbox.squeeze(pointer);
        break;
      case 'squeezeend':
        this.toolbox.endSqueeze(pointer.id);
        break;
    }
  }

  private isOffHand({ handedness }: InputSource): boolean {
    return handedness !== 'none' && handedness !== this.workspace.settings.mainHand.value;
  }

  /** With hand tracking, the off hand moves the person, and only the main hand uses the tools. */
  private isLocomotionHand(source: InputSource): boolean {
    return source.isHand && this.isOffHand(source);
  }
}

/** The controller that drags cannot reach a window, so its own buttons change the drag's settings. */
function adjustDrag(source: InputSource, dragger: Dragger): void {
  const { usesSteps, isPrecise } = dragger.settings;
  if (source.wasPressed('stick')) usesSteps.value = !usesSteps.value;
  if (source.wasStickPulledBack) isPrecise.value = !isPrecise.value;
  if (source.wasPressed('lower')) dragger.askForValue();
}
