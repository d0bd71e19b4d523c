import { computed, effect, type ReadonlySignal, signal, untracked } from '@preact/signals-core';
import type { OpenReview } from '../app/open-review';
import type { Session } from '../app/session';
import { type Box, boxAround, boxCentre, EMPTY_BOX, isEmptyBox } from '../geometry/math/box';
import { rectSize } from '../geometry/math/rect';
import type { Vec2, Vec3 } from '../geometry/math/vector';
import { add2 } from '../geometry/math/vector2';
import type { Camera } from '../interaction/navigation/camera';
import type { Destination } from '../interaction/navigation/navigation';
import { resolveDestination } from '../interaction/navigation/resolve-destination';
import type { Workspace } from '../interaction/workspace';
import type { Paper } from '../renderer/overlay/overlay';
import type { ReviewDocument } from '../review/review-document';
import { followPerson } from './follower';
import {
  type CameraPose,
  fitBox,
  interpolatePose,
  lookingFrom,
  OPENING_POSE,
  poseOfCamera,
  turnedBy,
} from './orbit-camera';
import { Walker } from './walker';

const FLIGHT_MILLISECONDS = 350;
const LOOKING_DOWN = { heading: 0, pitch: -Math.PI / 2, fieldOfView: undefined };
/** The tool options lie over the top of the view, so paper gets this share of its height as a margin there. */
const PAPER_TOP_MARGIN = 0.06;

/** Decides where the page's camera is: it frames things, flies to destinations, walks, and looks down on paper. */
export class CameraController {
  readonly pose = signal(OPENING_POSE);
  /** Each review keeps its camera, also when a model is added or an opening is cancelled. */
  private readonly savedPoses = new WeakMap<ReviewDocument, CameraPose>();
  /** Until the person takes the camera, it keeps the whole of a loading model in view. */
  private fitsLoadingModel = true;
  /** While paper fills the view, this is the pose to go back to. */
  private poseBeforePaper: CameraPose | undefined;
  private reviewWalker: Walker | undefined;
  private flightFrame: number | undefined;

  constructor(
    private readonly session: Pick<Session, 'current' | 'navigation' | 'presence'>,
    private readonly isImmersed: ReadonlySignal<boolean>,
    private readonly viewSize: ReadonlySignal<Vec2>,
  ) {
    effect(() => {
      const review = session.current.value;
      if (!review) return;
      const { document } = review.workspace.review;
      const savedPose = this.savedPoses.get(document);
      this.setPose(savedPose ?? OPENING_POSE);
      this.fitsLoadingModel = !savedPose;
      const detach = untracked(() => this.attachTo(review));
      return () => {
        this.leavePaper();
        this.savedPoses.set(document, this.pose.peek());
        detach();
      };
    });
  }

  get sceneBounds(): Box {
    return this.session.current.value?.workspace.scene.bounds.value ?? EMPTY_BOX;
  }

  /** It is defined only while the person is on foot. */
  get walker(): Walker | undefined {
    const isOnFoot = this.session.navigation.isWalking.peek() && !this.isImmersed.peek();
    return isOnFoot ? this.reviewWalker : undefined;
  }

  get isOnPaper(): boolean {
    return this.poseBeforePaper !== undefined;
  }

  /** Moves the camera, and ends a walk. */
  setPose(pose: CameraPose): void {
    if (this.walker) this.session.navigation.isWalking.value = false;
    this.setPoseOnFoot(pose);
  }

  /** Moves the camera, and lets a walk go on. */
  setPoseOnFoot(pose: CameraPose): void {
    if (this.flightFrame !== undefined) cancelAnimationFrame(this.flightFrame);
    this.fitsLoadingModel = false;
    if (!this.isImmersed.peek()) this.session.presence.following.value = undefined;
    this.pose.value = this.isOnPaper ? this.constrainedToPaper(pose) : pose;
  }

  /** Shows the selection, or else everything, from a direction if one is given. */
  fit(from?: Vec3): void {
    const review = this.session.current.value;
    if (!review) return;
    const paper = review.ui.overlay.paper.value;
    if (this.isOnPaper && paper) return this.fitPaper(paper);
    const { scene, selection } = review.workspace;
    const sceneState = scene.committed.value;
    const selected = sceneState.boxAround(selection.elements.value);
    this.flyTo(isEmptyBox(selected) ? sceneState.visibleBox() : selected, from);
  }

  private get aspect(): number {
    const [width, height] = this.viewSize.value;
    return width / height;
  }

  /** Returns the function that detaches the camera again. */
  private attachTo({ workspace, ui }: OpenReview): () => void {
    const stopFitting = effect(() => {
      const pose = this.poseThatFits(workspace.scene.bounds.value);
      if (this.fitsLoadingModel) this.pose.value = pose;
    });
    const walker = new Walker(this, workspace);
    this.reviewWalker = walker;
    const unsubscribes = [
      stopFitting,
      this.watchDestination(workspace, walker),
      walker.watchSettings(this.isImmersed),
      followPerson(this.pose, workspace, this.session.presence),
      this.watchPaper(ui.overlay.paper),
    ];
    return () => {
      for (const unsubscribe of unsubscribes) unsubscribe();
    };
  }

  private watchDestination(workspace: Workspace, walker: Walker): () => void {
    let lastDestination = workspace.navigation.destination.peek();
    return workspace.navigation.destination.subscribe((destination) => {
      const isNew = destination && destination !== lastDestination;
      if (isNew && !this.isImmersed.value) this.goTo(destination, workspace, walker);
      lastDestination = destination;
    });
  }

  /** Frames the paper again only when its focus changes, and not with every edit. */
  private watchPaper(paper: ReadonlySignal<Paper | undefined>): () => void {
    const focusKey = computed(() => (paper.value?.fillsView ? paper.value.focusKey : undefined));
    return focusKey.subscribe(() => {
      const shown = paper.peek();
      if (!shown?.fillsView) return this.leavePaper();
      this.poseBeforePaper ??= this.pose.peek();
      this.fitPaper(shown);
    });
  }

  private constrainedToPaper(pose: CameraPose): CameraPose {
    const orthographicDistance = pose.orthographicDistance ?? this.pose.peek().orthographicDistance;
    return { ...pose, ...LOOKING_DOWN, orthographicDistance };
  }

  private fitPaper({ surface, focus }: Paper): void {
    const topRight = add2(focus.max, [0, PAPER_TOP_MARGIN * rectSize(focus)[1]]);
    const corners = [focus.min, topRight].flatMap((corner) => surface.toProject(corner));
    const topView = { ...OPENING_POSE, ...LOOKING_DOWN, orthographicDistance: 1 };
    this.setPose(fitBox(topView, boxAround(corners), this.aspect));
  }

  private leavePaper(): void {
    const pose = this.poseBeforePaper;
    this.poseBeforePaper = undefined;
    if (pose) this.setPose(pose);
  }

  private goTo(destination: Destination, workspace: Workspace, walker: Walker): void {
    this.leavePaper();
    const eyeHeight = walker.eyeHeight.peek();
    const arrival = resolveDestination(destination, { isImmersed: false, eyeHeight }, workspace);
    if (!arrival) return;
    switch (arrival.kind) {
      case 'turn':
        return this.setPoseOnFoot(turnedBy(this.pose.peek(), arrival.radians));
      case 'stand':
        workspace.navigation.isWalking.value = true;
        return walker.standAt(arrival.pose, arrival.pitch);
      case 'camera':
        return this.lookThrough(arrival.camera);
      case 'frame':
        return this.flyTo(arrival.box);
    }
  }

  private lookThrough(camera: Camera): void {
    const { aspect } = this;
    // Some writers give every orthographic camera a height of exactly 1, which says nothing of what they showed.
    const hasNoZoom = camera.height === 1;
    if (hasNoZoom) this.setPose(fitBox(poseOfCamera(camera, 1), this.sceneBounds, aspect));
    else this.setPose(poseOfCamera(camera, aspect));
  }

  private poseThatFits(box: Box, from?: Vec3): CameraPose {
    const current = this.pose.peek();
    const turned = from ? lookingFrom(current, from) : current;
    return fitBox({ ...turned, fieldOfView: undefined }, box, this.aspect);
  }

  private flyTo(box: Box, from?: Vec3): void {
    if (isEmptyBox(box)) return;
    const start = this.pose.peek();
    const end = this.poseThatFits(box, from);
    const startTime = performance.now();
    const duration = matchMedia('(prefers-reduced-motion: reduce)').matches ? 0 : FLIGHT_MILLISECONDS;
    const step = () => {
      // The extra millisecond keeps a flight of no duration from dividing zero by zero.
      const progress = (performance.now() - startTime + 1) / duration;
      if (progress >= 1) return this.setPose(end);
      const eased = 1 - (1 - progress) ** 3;
      this.setPose(interpolatePose(start, end, boxCentre(box), eased));
      this.flightFrame = requestAnimationFrame(step);
    };
    step();
  }
}
