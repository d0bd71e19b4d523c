import type { WebXRCamera } from '@babylonjs/core/XR/webXRCamera';
import type { WebXRSessionManager } from '@babylonjs/core/XR/webXRSessionManager';
import { batch, type ReadonlySignal } from '@preact/signals-core';
import type { OpenReview } from '../src/app/open-review';
import type { Ray } from '../src/geometry/math/ray';
import { rectHolds } from '../src/geometry/math/rect';
import { distance, turnAboutUp, UP } from '../src/geometry/math/vector';
import type { Dragger } from '../src/interaction/manipulation/dragger';
import { handleUnderRay } from '../src/interaction/manipulation/handle-shape';
import { raycast } from '../src/interaction/raycast';
import type { Renderer } from '../src/renderer/renderer';
import type { ReviewDocument } from '../src/review/review-document';
import type { Notice } from '../src/ui/notice';
import type { Theme } from '../src/ui/theme';
import { Guide } from './guide';
import { HeadsetView } from './headset-view';
import { type ButtonEvent, Controller } from './input/controller';
import { tickInHand } from './input/haptics';
import { Locomotion } from './locomotion/locomotion';
import { PlayArea } from './locomotion/play-area';
import { SpawnController } from './locomotion/spawn-controller';
import { Tabletop } from './locomotion/tabletop';
import { inRoom } from './locomotion/tracking-space';
import { WindowInput } from './panel/window-input';
import { type KeptWindows, Windows } from './panel/windows';

/** What outlasts a change of the open models, or of the kind of session. */
export interface Kept {
  readonly document: ReviewDocument;
  readonly area: PlayArea;
  readonly windows: KeptWindows;
}

export interface HeadsetParts {
  readonly renderer: Renderer;
  readonly xr: WebXRSessionManager;
  readonly camera: WebXRCamera;
  readonly review: OpenReview;
  readonly theme: ReadonlySignal<Theme>;
  readonly notice: ReadonlySignal<Notice | undefined>;
  readonly kept: Kept | undefined;
}

/** Makes a label's 13 pixels a degree and a half high. */
const PIXEL = 0.002;
/** A slow frame moves a person no further than this many seconds would. */
const LONGEST_STEP = 0.1;
const EVENTS = {
  selectstart: 'press',
  selectend: 'release',
  squeezestart: 'squeeze',
  squeezeend: 'letGo',
} as const;

/** A person in one review. Each frame it reads the hands, and gives each to a window, to getting about or to the tools. */
export class Headset {
  readonly area: PlayArea;
  readonly windows: Windows;
  readonly locomotion: Locomotion;
  readonly tabletop: Tabletop;
  readonly view: HeadsetView;
  controllers: Controller[] = [];
  /** In the project. Undefined until the first tracked frame. */
  head: Ray | undefined;
  /** The controller whose trigger was pulled last. Only its ray gets the tool's feedback. */
  active: Controller | undefined;
  private readonly usher: SpawnController;
  private readonly guide: Guide;
  private readonly windowInput: WindowInput;
  private readonly stopListening = new AbortController();
  private lastTime = 0;
  private hasSelected = false;
  private wasGuided = true;
  private mainHand: string | undefined;

  constructor(private readonly parts: HeadsetParts) {
    const { xr, review, kept } = parts;
    const { workspace, toolbox } = review;
    const isSameReview = kept?.document === workspace.review.document;
    const area = (this.area = isSameReview ? kept.area : new PlayArea());
    this.locomotion = new Locomotion(area, workspace, review.host.presence);
    this.tabletop = new Tabletop(area);
    this.guide = new Guide(workspace.settings);
    this.usher = new SpawnController(
      { workspace, area, locomotion: this.locomotion, tabletop: this.tabletop },
      isSameReview,
    );
    const hasSystemKeyboard =
      'isSystemKeyboardSupported' in xr.session && xr.session.isSystemKeyboardSupported === true;
    this.windows = new Windows(
      { ...parts, area, guide: this.guide, hasSystemKeyboard, leave: () => void xr.exitXRAsync() },
      kept?.windows,
    );
    this.windowInput = new WindowInput(this.windows, review.notify);
    this.view = new HeadsetView(parts, this);

    const { signal } = this.stopListening;
    for (const [name, event] of Object.entries(EVENTS) as [keyof typeof EVENTS, ButtonEvent][])
      xr.session.addEventListener(name, ({ inputSource }) => this.controllerFor(inputSource).queue(event), {
        signal,
      });
    const workingHands = () =>
      this.controllers.filter((hand) => hand === this.active || toolbox.isBusyWith(hand.id));
    const observer = xr.onXRFrameObservable.add((frame) => batch(() => this.update(frame)));
    const stops = [
      tickInHand(toolbox, workingHands),
      () => observer.remove(),
      workspace.selection.changes.listen(() => (this.hasSelected = true)),
    ];
    for (const stop of stops) signal.addEventListener('abort', stop);
  }

  get kept(): Kept | undefined {
    return (
      this.head && {
        document: this.parts.review.workspace.review.document,
        area: this.area,
        windows: this.windows.kept,
      }
    );
  }

  /** How far a ray goes in the project before it meets a window, a handle, paper or the model. */
  rangeAlong(ray: Ray): number | undefined {
    const { toolbox, workspace } = this.parts.review;
    const { area } = this;
    const { heading, scale } = area.placement;
    const window = this.windows.hit(undefined, {
      origin: area.toRoom(ray.origin),
      direction: turnAboutUp(ray.direction, -heading),
    });
    if (window) return window.along * scale;
    const handle = handleUnderRay(toolbox.handles.value, workspace.navigation.viewer.value, ray, {
      radius: 0,
      spread: 0.012,
    });
    return handle
      ? distance(ray.origin, handle.origin)
      : (this.rangeToPaper(ray) ?? raycast(workspace.scene.shown.value, ray)?.along);
  }

  /** Whether its ray is of any use now. */
  isPointing(controller: Controller): boolean {
    const { viewfinder } = this.parts.review.toolbox.feedback.value;
    const isOccupied = controller.isHand && this.isOffHand(controller);
    if (controller === this.windows.holder || this.tabletop.holds(controller.id)) return false;
    return this.windowInput.wants(controller) || !(isOccupied || (viewfinder && controller === this.active));
  }

  /** How far a ray goes to the paper, while that is being worked on. */
  private rangeToPaper(ray: Ray): number | undefined {
    const paper = this.parts.review.ui.overlay.paper.value;
    const hit = paper?.stopsRays ? paper.surface.under(ray) : undefined;
    return paper && hit && rectHolds(paper.extent, hit.at) ? hit.along : undefined;
  }

  dispose(): void {
    const { toolbox } = this.parts.review;
    this.stopListening.abort();
    toolbox.cancel();
    for (const { id } of this.controllers) toolbox.leave(id);
    for (const part of [this.view, this.windows]) part.dispose();
  }

  private update(frame: XRFrame): void {
    const { xr, review } = this.parts;
    const { area, windows } = this;
    const { workspace } = review;
    const headPose = frame.getViewerPose(xr.referenceSpace)?.transform;
    if (!headPose) return;
    const seconds = Math.min(LONGEST_STEP, (xr.currentTimestamp - this.lastTime) / 1000);
    this.lastTime = xr.currentTimestamp;
    area.head = inRoom(headPose);
    this.readControllers(frame);
    for (const controller of this.controllers) this.getAbout(controller, seconds);
    this.tabletop.follow(
      new Map(this.controllers.flatMap(({ id, grip }) => (grip ? [[id, grip.point] as const] : []))),
    );
    this.locomotion.settle(seconds);
    this.usher.update();
    const { origin: eye, direction: forward } = (this.head = area.rayOf(area.head));
    workspace.navigation.viewer.value = {
      eye,
      forward,
      up: UP,
      pixel: PIXEL,
      scale: area.placement.scale,
      isImmersed: true,
    };

    review.host.presence.hands = this.controllers.flatMap(({ aim, grip }) =>
      aim ? area.rayOf({ ...aim, origin: grip?.point ?? aim.origin }) : [],
    );

    const free = this.controllers.filter((controller) => controller.aim && controller !== windows.holder);
    if (
      !this.active ||
      !free.includes(this.active) ||
      this.mainHand !== workspace.settings.mainHand.value ||
      this.active.isHand
    )
      this.active = free.find((controller) => !this.isOffHand(controller)) ?? free[0];
    this.mainHand = workspace.settings.mainHand.value;
    for (const controller of this.controllers) this.route(controller, seconds);
    windows.update(this.controllers.find((controller) => controller !== this.active));
    this.followGuide();
    this.view.update();
  }

  private readControllers(frame: XRFrame): void {
    const { xr, review } = this.parts;
    const { windows } = this;
    const sources = [...xr.session.inputSources];
    for (const gone of this.controllers.filter(({ source }) => !sources.includes(source))) {
      review.toolbox.leave(gone.id);
      this.tabletop.letGo(gone.id);
      if (windows.holder === gone) windows.summon(undefined);
    }
    this.controllers = sources.map((source) => this.controllerFor(source));
    for (const controller of this.controllers) {
      const wasRaised = controller.isPalmRaised;
      controller.read(frame, xr.referenceSpace);
      if (controller.isPalmRaised === wasRaised || windows.isTyping || !this.isOffHand(controller)) continue;
      windows.summon(controller.isPalmRaised ? controller : undefined);
    }
  }

  /** Of bare hands, the off hand takes the person about, and the main hand works. */
  private getAbout(controller: Controller, seconds: number): void {
    const { toolbox, workspace } = this.parts.review;
    const { locomotion, tabletop } = this;
    const { id, events, grip, isHand } = controller;
    const isTaken =
      toolbox.drag.value !== undefined ||
      (!locomotion.arcOf(controller) && this.windowInput.wants(controller));
    if (events.includes(isHand ? 'release' : 'letGo')) tabletop.letGo(id);
    if (isTaken) return locomotion.suspend(controller);
    if (!isHand)
      return locomotion.steer(controller, this.isOffHand(controller) && this.controllers.length > 1, seconds);
    if (workspace.navigation.isWalking.value)
      return this.isOffHand(controller) ? locomotion.pinch(controller) : undefined;
    const grabs =
      events.at(-1) === 'press' &&
      !controller.isPalmRaised &&
      (this.isOffHand(controller) || tabletop.isHeld);
    if (grabs && grip) tabletop.take(id, grip.point);
  }

  private route(controller: Controller, seconds: number): void {
    const { toolbox, workspace } = this.parts.review;
    const { windows, tabletop } = this;
    const { pointer, id, events, grip } = controller;
    if (!pointer || this.locomotion.arcOf(controller) || tabletop.holds(id)) return toolbox.leave(id);
    if (controller.wasPressed('upper')) toolbox.escape();
    const isBusy = toolbox.isBusyWith(id);
    if (toolbox.dragger.isHeldBy(id)) adjustDrag(controller, toolbox.dragger);
    else if (controller.wasPressed('lower') || controller.wasPressed('stick'))
      windows.summon(windows.holder === controller ? undefined : controller);

    // Even the hand with the window can help to turn what the other has grabbed.
    const joins = toolbox.drag.value?.channel === 'grab' && events.includes('squeeze');
    if (!isBusy && !joins && this.windowInput.use(controller, seconds)) return toolbox.leave(id);
    if (
      !isBusy &&
      !joins &&
      (controller === windows.holder || (controller.isHand && this.isOffHand(controller)))
    )
      toolbox.leave(id);
    else this.work(controller, isBusy);
    // A grip that takes no element takes the whole model.
    if (events.at(-1) === 'squeeze' && grip && !toolbox.drag.value && !workspace.navigation.isWalking.value)
      tabletop.take(id, grip.point);
  }

  private work(controller: Controller, isBusy: boolean): void {
    const { toolbox } = this.parts.review;
    const { pointer, id, events } = controller;
    if (events.includes('press')) this.windows.lastUsed = undefined;
    if ((events.includes('press') || events.includes('squeeze')) && !toolbox.drag.value)
      this.active = controller;
    if (controller === this.active || isBusy) toolbox.move(pointer!);
    for (const event of events) {
      if (event === 'release' || event === 'letGo') toolbox[event](id);
      else if (event === 'press' || !this.tabletop.isHeld) toolbox[event](pointer!);
    }
  }

  private isOffHand({ source }: Controller): boolean {
    return (
      source.handedness !== 'none' &&
      source.handedness !== this.parts.review.workspace.settings.mainHand.value
    );
  }

  /** One who asks for the guide again starts it from the top. */
  private followGuide(): void {
    const { locomotion, windows } = this;
    const isGuided = this.parts.review.workspace.settings.guide.value === 'wanted';
    if (isGuided && !this.wasGuided)
      locomotion.tried.moving = locomotion.tried.turning = this.hasSelected = windows.wasSummoned = false;
    this.wasGuided = isGuided;
    const tried = { ...locomotion.tried, selecting: this.hasSelected, menu: windows.wasSummoned };
    if (isGuided)
      this.guide.update(
        tried,
        this.controllers.some(({ isHand }) => isHand),
      );
  }

  private controllerFor(source: XRInputSource): Controller {
    const known = this.controllers.find((controller) => controller.source === source);
    if (!known) this.controllers.push(new Controller(source, this.area));
    return known ?? this.controllers.at(-1)!;
  }
}

/** The hand that drags cannot reach a window, so its own buttons stand in. */
function adjustDrag(hand: Controller, dragger: Dragger): void {
  const { usesSteps, isPrecise } = dragger.settings;
  if (hand.wasPressed('stick')) usesSteps.value = !usesSteps.value;
  if (hand.wasPulledBack) isPrecise.value = !isPrecise.value;
  if (hand.wasPressed('lower')) dragger.askForValue();
}
