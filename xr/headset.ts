import type { WebXRCamera } from '@babylonjs/core/XR/webXRCamera';
import type { WebXRSessionManager } from '@babylonjs/core/XR/webXRSessionManager';
import { batch, type ReadonlySignal } from '@preact/signals-core';
import type { OpenReview } from '../src/app/open-review';
import type { Ray } from '../src/geometry/math/ray';
import { UP } from '../src/geometry/math/vector';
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
import { Locomotion } from './locomotion/locomotion';
import { PlayArea } from './locomotion/play-area';
import { SpawnController } from './locomotion/spawn-controller';
import { Tabletop } from './locomotion/tabletop';
import { rayOfPose } from './locomotion/tracking-space';
import { distanceToFirstHit } from './raycast-distance';
import { WindowManager, type WindowsSnapshot } from './windows/window-manager';

/** The angle of one interface pixel, in radians. It makes a label's 13 pixels a degree and a half high. */
const PIXEL_ANGLE = 0.002;
/** In seconds. A slower frame moves a person no further than a frame of this length would. */
const LONGEST_TIME_STEP = 0.1;

/** The state that outlasts a change of the open models, or of the session's mode. */
export interface HeadsetSnapshot {
  readonly document: ReviewDocument;
  readonly playArea: PlayArea;
  readonly windows: WindowsSnapshot;
}

export interface HeadsetOptions {
  readonly renderer: Renderer;
  readonly xr: WebXRSessionManager;
  readonly camera: WebXRCamera;
  readonly review: OpenReview;
  readonly theme: ReadonlySignal<Theme>;
  readonly notice: ReadonlySignal<Notice | undefined>;
  readonly previous: HeadsetSnapshot | undefined;
}

/** One review in one WebXR session. It joins input, locomotion, windows and their view, and updates them every frame. */
export class Headset {
  readonly playArea: PlayArea;
  readonly windows: WindowManager;
  readonly locomotion: Locomotion;
  readonly view: HeadsetView;
  /** The eyes and their direction in the project. It is undefined until the first tracked frame. */
  head: Ray | undefined;
  private readonly inputSources: InputSources;
  private readonly router: InputRouter;
  private readonly spawnController: SpawnController;
  private readonly guideTracker: GuideTracker;
  private readonly unsubscribes: readonly (() => void)[];
  private lastFrameTime = 0;

  constructor(private readonly options: HeadsetOptions) {
    const { renderer, xr, camera, review, theme, notice, previous } = options;
    const { workspace, toolbox } = review;
    const isSameReview = previous?.document === workspace.review.document;
    const playArea = isSameReview ? previous.playArea : new PlayArea();
    const locomotion = new Locomotion(playArea, workspace, review.host.presence);
    const tabletop = new Tabletop(playArea);
    const guide = new Guide(workspace.settings);
    this.playArea = playArea;
    this.locomotion = locomotion;
    this.spawnController = new SpawnController({ workspace, playArea, locomotion, tabletop }, isSameReview);

    const hasSystemKeyboard = supportsSystemKeyboard(xr.session);
    const leaveVr = () => void xr.exitXRAsync();
    const windows = new WindowManager(
      { renderer, review, theme, notice, playArea, guide, hasSystemKeyboard, leaveVr },
      previous?.windows,
    );
    const inputSources = new InputSources(xr.session, playArea);
    const router = new InputRouter({ review, inputSources, windows, locomotion, tabletop });
    this.windows = windows;
    this.inputSources = inputSources;
    this.router = router;
    this.guideTracker = new GuideTracker(guide, workspace.settings, locomotion, windows);
    this.view = new HeadsetView({
      renderer,
      camera,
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

    const frameObserver = xr.onXRFrameObservable.add((frame) => batch(() => this.update(frame)));
    this.unsubscribes = [
      inputSources.listen(),
      playHapticFeedback(toolbox, () => router.sourcesUsingTools()),
      () => frameObserver.remove(),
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

  dispose(): void {
    for (const unsubscribe of this.unsubscribes) unsubscribe();
    this.router.dispose();
    this.view.dispose();
    this.windows.dispose();
  }

  private update(frame: XRFrame): void {
    const { referenceSpace, currentTimestamp } = this.options.xr;
    const viewerPose = frame.getViewerPose(referenceSpace)?.transform;
    if (!viewerPose) return;
    const seconds = Math.min(LONGEST_TIME_STEP, (currentTimestamp - this.lastFrameTime) / 1000);
    this.lastFrameTime = currentTimestamp;
    this.playArea.head = rayOfPose(viewerPose);
    this.router.readInput(frame, referenceSpace);

    // The person moves first, so that the tools get their rays from where the person is now.
    this.router.routeToLocomotion(seconds);
    this.locomotion.updateVignette(seconds);
    this.spawnController.update();
    this.publishPose();

    this.router.routeToWindowsAndTools(seconds);
    this.windows.update(this.router.idleSource());
    this.guideTracker.update(this.inputSources.includesHands);
    this.view.update();
  }

  /** Tells the review where the head is, and the other people where the hands are. */
  private publishPose(): void {
    const { workspace, host } = this.options.review;
    const playArea = this.playArea;
    this.head = playArea.rayToProject(playArea.head);
    workspace.navigation.viewer.value = {
      eye: this.head.origin,
      forward: this.head.direction,
      up: UP,
      pixelAngle: PIXEL_ANGLE,
      scale: playArea.pose.scale,
      isImmersed: true,
    };
    host.presence.hands = this.inputSources.all.flatMap(({ targetRay, grip }) =>
      targetRay ? playArea.rayToProject({ ...targetRay, origin: grip?.point ?? targetRay.origin }) : [],
    );
  }
}

function supportsSystemKeyboard(session: XRSession): boolean {
  return 'isSystemKeyboardSupported' in session && session.isSystemKeyboardSupported === true;
}
