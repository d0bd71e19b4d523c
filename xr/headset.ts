import { batch, type ReadonlySignal } from '@preact/signals-core';
import type { OpenReview } from '../src/app/open-review';
import type { Ray } from '../src/geometry/math/ray';
import { UP } from '../src/geometry/math/vector';
import { Emitter } from '../src/interaction/emitter';
import type { FaultMonitor } from '../src/interaction/fault-monitor';
import type { Renderer } from '../src/renderer/renderer';
import type { ReviewDocument } from '../src/review/review-document';
import type { Notice } from '../src/ui/notice';
import type { Theme } from '../src/ui/theme';
import { Guide } from './guide';
import { GuideTracker } from './guide-tracker';
import { HeadsetView } from './headset-view';
import { playHapticFeedback } from './input/haptics';
import { InputRouter } from './input/input-router';
import { InputSources } from './input/input-sources';
import { HeadTracker } from './locomotion/head-tracker';
import { Locomotion } from './locomotion/locomotion';
import { PlayArea } from './locomotion/play-area';
import { SpawnController } from './locomotion/spawn-controller';
import { Tabletop } from './locomotion/tabletop';
import { distanceToFirstHit } from './raycast-distance';
import type { ImmersiveSession } from './session/start-session';
import { WindowManager, type WindowsSnapshot } from './windows/window-manager';

/** The angle of one interface pixel, in radians. It makes a label's 13 pixels a degree and a half high. */
const PIXEL_ANGLE = 0.002;

/** The state that outlasts a change of the open models, or of the session's mode. */
export interface HeadsetSnapshot {
  readonly document: ReviewDocument;
  readonly playArea: PlayArea;
  readonly windows: WindowsSnapshot;
}

export interface HeadsetOptions {
  readonly renderer: Renderer;
  readonly xr: ImmersiveSession;
  readonly review: OpenReview;
  readonly theme: ReadonlySignal<Theme>;
  readonly notice: ReadonlySignal<Notice | undefined>;
  readonly previous: HeadsetSnapshot | undefined;
}

/** In milliseconds. */
export interface FrameTiming {
  /** The time since the frame before. It is 0 for the first frame, and for the first after a pause. */
  readonly interval: number;
  readonly scriptTime: number;
}

/** One review in one WebXR session. It joins input, locomotion, windows and their view, and updates them every frame. */
export class Headset {
  readonly playArea: PlayArea;
  readonly windows: WindowManager;
  readonly locomotion: Locomotion;
  readonly view: HeadsetView;
  readonly faults: FaultMonitor;
  /** The frame loop announces here each frame that it has finished. */
  readonly frames = new Emitter<FrameTiming>();
  /** The eyes and their direction in the project. It is undefined until the first tracked frame. */
  head: Ray | undefined;
  private readonly headTracker: HeadTracker;
  private readonly inputSources: InputSources;
  private readonly router: InputRouter;
  private readonly spawnController: SpawnController;
  private readonly guideTracker: GuideTracker;
  private readonly unsubscribes: readonly (() => void)[];

  constructor(readonly options: HeadsetOptions) {
    const { renderer, xr, review, theme, notice, previous } = options;
    const { workspace, toolbox } = review;
    const isSameReview = previous?.document === workspace.review.document;
    const playArea = isSameReview ? previous.playArea : new PlayArea();
    const locomotion = new Locomotion(playArea, workspace, review.host.presence);
    const tabletop = new Tabletop(playArea);
    const guide = new Guide(workspace.settings);
    this.faults = workspace.faults;
    this.playArea = playArea;
    this.locomotion = locomotion;
    this.headTracker = new HeadTracker(xr.referenceSpace, isSameReview ? playArea.head : undefined);
    this.spawnController = new SpawnController({ workspace, playArea, locomotion, tabletop }, isSameReview);

    const hasSystemKeyboard = supportsSystemKeyboard(xr.native);
    const windows = new WindowManager(
      { renderer, review, theme, notice, playArea, guide, hasSystemKeyboard, leaveVr: xr.end },
      previous?.windows,
    );
    const inputSources = new InputSources(xr.native, xr.referenceSpace, playArea);
    const router = new InputRouter({ review, inputSources, windows, locomotion, tabletop });
    this.windows = windows;
    this.inputSources = inputSources;
    this.router = router;
    this.guideTracker = new GuideTracker(guide, workspace.settings, locomotion, windows);
    this.view = new HeadsetView({
      renderer,
      review,
      notice,
      playArea,
      inputSources,
      router,
      locomotion,
      tabletop,
      windows,
      raycastDistance: (ray) => this.raycastDistance(ray),
    });

    this.unsubscribes = [
      this.headTracker.listen(),
      inputSources.listen(),
      this.cancelActionsWhenHidden(),
      playHapticFeedback(toolbox, () => router.sourcesUsingTools()),
      workspace.faults.faults.listen(() => router.cancelActions()),
      workspace.selection.changes.listen(() => this.guideTracker.recordSelection()),
    ];
  }

  /** Gives undefined before the first tracked frame, when the play area has no place yet. */
  snapshot(): HeadsetSnapshot | undefined {
    if (!this.head) return undefined;
    const { document } = this.options.review.workspace.review;
    return { document, playArea: this.playArea, windows: this.windows.snapshot() };
  }

  /** Gives how far a ray goes in the project before it hits a window, a handle, paper or the model. */
  raycastDistance(ray: Ray): number | undefined {
    return distanceToFirstHit(ray, this.options.review, this.windows, this.playArea);
  }

  /** Each step is guarded by itself, so that the picture still follows the head when one of them throws. */
  update(frame: XRFrame, pose: XRViewerPose | null | undefined, seconds: number): void {
    const { router, faults } = this;
    const step = (name: string, work: () => void) => faults.guardEssential(name, work);
    const steps = () => {
      if (pose) step('Tracking the head', () => this.followHead(pose));
      const hasInput = step('Reading the input', () =>
        router.readInput(frame, this.options.xr.referenceSpace),
      );
      // The person moves first, so that the tools get their rays from where the person is now.
      if (pose) step('Moving about', () => this.move(hasInput, seconds));
      if (pose && hasInput) step('Using the input', () => router.routeToWindowsAndTools(seconds));
      // A click that comes while the head is not tracked was aimed at nothing that the person could see.
      if (!pose) router.cancelActions();
      router.dropDisconnected();
      if (pose) step('Showing the panels', () => this.updateWindows());
      if (pose) step('Showing the hands', () => this.view.update());
    };
    // What follows the signals runs at the end of the batch.
    step('Updating the review', () => batch(steps));
  }

  dispose(): void {
    for (const unsubscribe of this.unsubscribes) unsubscribe();
    this.options.review.workspace.navigation.hasGrip.value = false;
    this.router.dispose();
    this.view.dispose();
    this.windows.dispose();
  }

  /** A hidden session gets no frames, and its drag would stay locked for the others in a walkthrough. */
  private cancelActionsWhenHidden(): () => void {
    const { native } = this.options.xr;
    const cancel = () => {
      if (native.visibilityState !== 'visible') this.router.cancelActions();
    };
    native.addEventListener('visibilitychange', cancel);
    return () => native.removeEventListener('visibilitychange', cancel);
  }

  private followHead(pose: XRViewerPose): void {
    const { head, discontinuity } = this.headTracker.next(pose);
    if (discontinuity === 'reset') {
      this.router.cancelActions();
      this.spawnController.keepPlaceAfterReset(head);
      this.windows.bringInFront();
    }
    if (discontinuity) this.locomotion.startFade();
    this.playArea.head = head;
  }

  private move(hasInput: boolean, seconds: number): void {
    if (hasInput) this.router.routeToLocomotion(seconds);
    this.locomotion.updateVignette(seconds);
    this.spawnController.update();
    this.locomotion.updateFade(seconds);
    this.publishPose();
  }

  private updateWindows(): void {
    this.guideTracker.update(this.inputSources.style);
    this.windows.update(this.router.idleSource(), this.inputSources.isSelectOnly);
  }

  /** Tells the review where the head is, and the other people where the hands are. */
  private publishPose(): void {
    const { workspace, host } = this.options.review;
    const { playArea, inputSources } = this;
    this.head = playArea.rayToProject(playArea.head);
    workspace.navigation.viewer.value = {
      eye: this.head.origin,
      forward: this.head.direction,
      up: UP,
      pixelAngle: PIXEL_ANGLE,
      scale: playArea.pose.scale,
      isImmersed: true,
    };
    workspace.navigation.hasGrip.value = inputSources.all.some(
      (each) => each.isHandHeld && !each.isAuxiliary,
    );
    const hands = inputSources.all.flatMap(({ isHandHeld, targetRay, grip }) =>
      isHandHeld && targetRay ? { ...targetRay, origin: grip?.point ?? targetRay.origin } : [],
    );
    // A session can list more tracked things than a person has hands.
    host.presence.hands = hands.slice(0, 2).map((hand) => playArea.rayToProject(hand));
  }
}

function supportsSystemKeyboard(session: XRSession): boolean {
  return 'isSystemKeyboardSupported' in session && session.isSystemKeyboardSupported === true;
}
