import type { OpenReview } from '../../src/app/open-review';
import type { Vec3 } from '../../src/geometry/math/vector';
import type { Pointer } from '../../src/interaction/pointer';
import type { Toolbox } from '../../src/interaction/toolbox';
import type { Workspace } from '../../src/interaction/workspace';
import type { Locomotion } from '../locomotion/locomotion';
import type { Tabletop } from '../locomotion/tabletop';
import { WindowInput } from '../windows/window-input';
import type { WindowManager } from '../windows/window-manager';
import { hasStopped } from './action-queue';
import type { InputSource } from './input-source';
import type { InputSources } from './input-sources';
import { adjustDrag, ToolInput } from './tool-input';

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
  private readonly toolInput: ToolInput;
  private readonly workspace: Pick<Workspace, 'settings' | 'navigation'>;
  private readonly inputSources: InputSources;
  private readonly windows: WindowManager;
  private readonly windowInput: WindowInput;
  private readonly locomotion: Locomotion;
  private readonly tabletop: Tabletop;
  private lastMainHand: string | undefined;

  constructor({ review, inputSources, windows, locomotion, tabletop }: InputRouterOptions) {
    this.toolbox = review.toolbox;
    this.toolInput = new ToolInput(review.toolbox);
    this.workspace = review.workspace;
    this.inputSources = inputSources;
    this.windows = windows;
    this.windowInput = new WindowInput(windows, review.notify, review.workspace.faults);
    this.locomotion = locomotion;
    this.tabletop = tabletop;
  }

  /** Whether the source's target ray can do anything now, and so should be drawn. */
  isPointing(source: InputSource): boolean {
    const { viewfinder } = this.toolbox.feedback.value;
    if (source.isAuxiliary || source === this.windows.holder || this.tabletop.isHeldBy(source.id))
      return false;
    if (this.windowInput.isUsedBy(source)) return true;
    const holdsViewfinder = viewfinder && source === this.active;
    return !this.isLocomotionHand(source) && !holdsViewfinder;
  }

  sourcesUsingTools(): InputSource[] {
    return this.inputSources.all.filter(
      (source) => source === this.active || this.toolbox.isBusyWith(source.id),
    );
  }

  /** Gives the controller or hand that the person is not working with. */
  idleSource(): InputSource | undefined {
    return this.inputSources.all.find((source) => source.hasOwnControls && source !== this.active);
  }

  /** Reads every source for this frame. Raising the off hand's palm summons the hand window. */
  readInput(frame: XRFrame, referenceSpace: XRReferenceSpace): void {
    const { inputSources, windows } = this;
    inputSources.refresh();
    inputSources.updateStyle(this.workspace.settings.mainHand.value);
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
    for (const source of this.primarySources()) {
      this.moveWith(source, seconds);
      if (source.grip) gripPoints.set(source.id, source.grip.point);
    }
    this.tabletop.follow(gripPoints);
  }

  routeToWindowsAndTools(seconds: number): void {
    this.chooseActiveSource();
    for (const source of this.primarySources()) this.pointWith(source, seconds);
  }

  /** Must be called at the end of each frame's input. */
  dropDisconnected(): void {
    for (const source of this.inputSources.takeDisconnected()) {
      if (this.windows.holder === source) this.windows.dismiss();
      if (this.active === source) this.active = undefined;
      this.cancelActionsOf(source);
    }
  }

  /** Ends every press, drag, aim and hold without effect. Text that is being typed stays. */
  cancelActions(): void {
    for (const source of this.inputSources.all) this.cancelActionsOf(source);
  }

  dispose(): void {
    this.toolbox.cancel();
    this.cancelActions();
  }

  private primarySources(): InputSource[] {
    return this.inputSources.all.filter(({ isAuxiliary }) => !isAuxiliary);
  }

  private cancelActionsOf(source: InputSource): void {
    this.tabletop.release(source.id);
    this.locomotion.suspend(source);
    this.windowInput.cancel(source);
    this.toolbox.leave(source.id);
  }

  private moveWith(source: InputSource, seconds: number): void {
    const { toolbox, locomotion, tabletop, windowInput } = this;
    const isDragging = toolbox.drag.value !== undefined;
    const isOnWindow = source.layout ? windowInput.takesStickOf(source) : windowInput.isUsedBy(source);
    const isUsedElsewhere = isDragging || (isOnWindow && !locomotion.arcOf(source));
    if (hasStopped(source.events, source.layout ? 'squeeze' : 'select')) tabletop.release(source.id);
    if (isUsedElsewhere || (!source.isConnected && source.layout)) return locomotion.suspend(source);
    if (source.isHand) return this.moveWithHand(source);
    if (!source.layout) return this.moveAsDockSays(source);
    locomotion.useThumbstick(source, this.isOffHandOfPair(source), seconds);
  }

  private moveWithHand(hand: InputSource): void {
    if (this.workspace.navigation.isWalking.value) {
      if (this.isOffHand(hand)) this.locomotion.usePinch(hand);
    } else if (this.isOffHand(hand) || this.tabletop.isHeld) {
      this.grabTabletopOnPinch(hand);
    }
  }

  private moveAsDockSays(source: InputSource): void {
    const { mode } = this.windows.dock;
    if (mode === 'teleport') this.locomotion.usePinch(source);
    else this.locomotion.suspend(source);
    if (mode === 'hold') this.grabTabletopOnPinch(source);
  }

  private grabTabletopOnPinch({ id, events, grip, isPalmRaised }: InputSource): void {
    if (events.at(-1) === 'selectstart' && !isPalmRaised && grip) this.tabletop.grab(id, grip.point);
  }

  /** Falls back to the main hand when the active source cannot point, and always with tracked hands. */
  private chooseActiveSource(): void {
    const { active } = this;
    const mainHand = this.workspace.settings.mainHand.value;
    const available = this.primarySources().filter(
      (source) => source.targetRay && source !== this.windows.holder,
    );
    const staysActive =
      active && available.includes(active) && !active.isHand && mainHand === this.lastMainHand;
    if (!staysActive) this.active = available.find((source) => !this.isOffHand(source)) ?? available[0];
    this.lastMainHand = mainHand;
  }

  private pointWith(source: InputSource, seconds: number): void {
    const { toolbox, windows, windowInput, tabletop } = this;
    const { pointer, id, events, grip } = source;
    if (!pointer) windowInput.cancel(source);
    if (!pointer || this.locomotion.arcOf(source) || tabletop.isHeldBy(id)) return toolbox.leave(id);
    const isBusy = toolbox.isBusyWith(id);
    this.useButtons(source);

    // Even the hand with the window can help to turn what the other has grabbed.
    const joinsGrab = toolbox.drag.value?.channel === 'grab' && events.includes('squeezestart');
    const isClaimedByTool = isBusy || joinsGrab;
    if (!isClaimedByTool && windowInput.use(source, seconds)) return toolbox.leave(id);
    const canUseTools =
      source !== windows.holder && !this.isLocomotionHand(source) && !this.isUsedByDock(source);
    if (isClaimedByTool || canUseTools) toolbox.guardTool(() => this.sendToTools(source, pointer, isBusy));
    else toolbox.leave(id);

    // A squeeze that grabs no element grabs the whole model.
    const grabbedNothing = events.at(-1) === 'squeezestart' && !toolbox.drag.value;
    if (grabbedNothing && grip && !this.workspace.navigation.isWalking.value) tabletop.grab(id, grip.point);
  }

  private useButtons(source: InputSource): void {
    const { toolbox } = this;
    const { gamepad } = source;
    if (gamepad.wasPressed('upper')) toolbox.guardTool(() => toolbox.escape());
    if (toolbox.dragger.isHeldBy(source.id)) return adjustDrag(source, toolbox.dragger);
    if (gamepad.wasPressed('lower') || gamepad.wasPressed('stickClick')) this.windows.toggleOn(source);
    if (gamepad.wasPressed('stickBack') && this.stepsBackWithStick(source))
      toolbox.guardTool(() => toolbox.escape());
  }

  /** Without a Y or B button, pulling the stick back steps back, unless that scrolls or walks. */
  private stepsBackWithStick(source: InputSource): boolean {
    if (source.layout?.upper || this.windowInput.takesStickOf(source)) return false;
    return !this.locomotion.movesSmoothly(this.isOffHandOfPair(source));
  }

  private sendToTools(source: InputSource, pointer: Pointer, isBusy: boolean): void {
    const { toolbox } = this;
    const { events } = source;
    const startsSelect = events.includes('selectstart');
    if (startsSelect) this.windows.lastPressed = undefined;
    if ((startsSelect || events.includes('squeezestart')) && !toolbox.drag.value) this.active = source;
    if (source === this.active || isBusy) toolbox.move(pointer);
    this.toolInput.send(source, pointer, !this.tabletop.isHeld);
  }

  private isOffHand({ handedness }: InputSource): boolean {
    return handedness !== 'none' && handedness !== this.workspace.settings.mainHand.value;
  }

  private isOffHandOfPair(source: InputSource): boolean {
    return this.isOffHand(source) && this.primarySources().length > 1;
  }

  /** With hand tracking, the off hand moves the person, and only the main hand uses the tools. */
  private isLocomotionHand(source: InputSource): boolean {
    return source.isHand && this.isOffHand(source);
  }

  private isUsedByDock(source: InputSource): boolean {
    return !source.hasOwnControls && this.windows.dock.mode !== 'tool';
  }
}
