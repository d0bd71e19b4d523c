import { computed, effect, signal, untracked } from '@preact/signals-core';
import type { Display } from '../app/display';
import type { OpenReview } from '../app/open-review';
import type { Session } from '../app/session';
import type { VrEntry } from '../app/vr-entry';
import { type Box, boxAround, boxCentre, EMPTY_BOX, isEmptyBox } from '../geometry/math/box';
import { pointOnRay, type Ray } from '../geometry/math/ray';
import { plus, rectSize } from '../geometry/math/rect';
import { distance, type Vec2, type Vec3 } from '../geometry/math/vector';
import type { Camera } from '../interaction/navigation/camera';
import type { Destination } from '../interaction/navigation/navigation';
import { resolveDestination } from '../interaction/navigation/resolve-destination';
import { raycast } from '../interaction/raycast';
import type { Workspace } from '../interaction/workspace';
import type { Paper } from '../renderer/overlay/overlay';
import type { ReviewDocument } from '../review/review-document';
import { keepUp } from './follower';
import {
  axesOf,
  between,
  type CameraPose,
  depthRange,
  fieldOfViewOf,
  fit,
  flattened,
  halfHeightAt,
  lookingFrom,
  OPENING_POSE,
  poseOf,
  project,
  rayThrough,
} from './orbit-camera';
import { Walker } from './walker';

const FLIGHT_TIME = 350;
const MOST_PIXEL_DENSITY = 2;
const FROM_ABOVE = { heading: 0, pitch: -Math.PI / 2, fieldOfView: undefined };

/** The 3D view on the page: its size, and where its camera stands. */
export class CanvasView {
  readonly element = document.createElement('div');
  readonly pose = signal(OPENING_POSE);
  readonly isFlat = computed(() => this.pose.value.flatRange !== undefined);
  private readonly size = signal<Vec2>([1, 1]);
  /** Until the person takes the camera, it keeps the whole of a loading model in view. */
  private followsModel = true;
  /** While paper fills the view, how the camera stood in the model. */
  private poseInModel: CameraPose | undefined;
  private ownWalker: Walker | undefined;
  private flight: number | undefined;

  constructor(
    private readonly session: Session,
    display: Display,
    private readonly vr: VrEntry,
  ) {
    this.element.className = 'viewport';
    new ResizeObserver(
      () => (this.size.value = [this.element.clientWidth || 1, this.element.clientHeight || 1]),
    ).observe(this.element);

    effect(() => {
      const renderer = display.renderer.value;
      if (!renderer || vr.isImmersed.value) return;
      if (renderer.canvas.parentNode !== this.element) this.element.replaceChildren(renderer.canvas);
      const density = Math.min(devicePixelRatio, MOST_PIXEL_DENSITY);
      renderer.resize(this.size.value[0] * density, this.size.value[1] * density);
    });

    const poses = new WeakMap<ReviewDocument, CameraPose>();
    effect(() => {
      const review = session.current.value;
      if (!review) return;
      // The camera belongs to the review, and stays when a model is added or an opening is cancelled.
      const { document: key } = review.workspace.review;
      this.setPose(poses.get(key) ?? OPENING_POSE);
      this.followsModel = !poses.has(key);
      const stopFollowing = untracked(() => this.follow(review));
      return () => {
        this.leavePaper();
        poses.set(key, this.pose.peek());
        stopFollowing();
      };
    });

    effect(() => {
      if (vr.isImmersed.value) return;
      const workspace = session.current.value?.workspace;
      const pose = this.pose.value;
      const view = { eye: pose.eye, flatRange: pose.flatRange, ...axesOf(pose) };
      const fieldOfView = fieldOfViewOf(pose);
      const [width, height] = this.size.value;
      const lens = { fieldOfView: (fieldOfView * 180) / Math.PI, aspect: width / height };
      const pixel = (2 * Math.tan(fieldOfView / 2)) / height;
      if (workspace) workspace.navigation.viewer.value = { ...view, pixel, lens, isImmersed: false };
      const range = depthRange(pose, workspace?.scene.bounds.value ?? EMPTY_BOX);
      const halfHeight = pose.flatRange && halfHeightAt(pose, pose.eye);
      display.renderer.value?.look({ ...view, ...range, halfHeight, fieldOfView });
    });
  }

  get site(): Box {
    return this.session.current.value?.workspace.scene.bounds.value ?? EMPTY_BOX;
  }

  /** Set while the person is on foot. */
  get walker(): Walker | undefined {
    return this.session.navigation.isWalking.peek() && !this.vr.isImmersed.peek()
      ? this.ownWalker
      : undefined;
  }

  /** Any camera move that is not made on foot ends a walk. */
  setPose(pose: CameraPose, how?: 'on foot'): void {
    if (!how && this.walker) this.session.navigation.isWalking.value = false;
    if (this.flight !== undefined) cancelAnimationFrame(this.flight);
    this.followsModel = false;
    if (!this.vr.isImmersed.peek()) this.session.presence.following.value = undefined;
    this.pose.value = this.isOnPaper
      ? { ...pose, ...FROM_ABOVE, flatRange: pose.flatRange ?? this.pose.peek().flatRange }
      : pose;
  }

  get isOnPaper(): boolean {
    return this.poseInModel !== undefined;
  }

  /** Shows the selection, or else everything, from a direction if one is given. */
  fit(from?: Vec3): void {
    const review = this.session.current.value;
    if (!review) return;
    const { workspace } = review;
    const paper = review.ui.overlay.paper.value;
    if (this.isOnPaper && paper) return this.fitPaper(paper);
    const selected = workspace.scene.committed.value.boxAround(workspace.selection.elements.value);
    this.flyTo(isEmptyBox(selected) ? workspace.scene.committed.value.visibleBox() : selected, from);
  }

  setFlat(isFlat: boolean): void {
    if (this.isOnPaper) return;
    this.setPose(flattened(this.pose.value, this.pivotUnder([0, 0]), isFlat));
  }

  rayAt(screenPoint: Vec2): Ray {
    return rayThrough(this.pose.value, screenPoint, -0.99 * depthRange(this.pose.value, this.site).near);
  }

  screenPointOf({ clientX, clientY }: Pick<MouseEvent, 'clientX' | 'clientY'>): Vec2 {
    const { left, top, width, height } = this.element.getBoundingClientRect();
    return [(2 * (clientX - left) - width) / height, (height - 2 * (clientY - top)) / height];
  }

  clientPointOf(point: Vec3): { x: number; y: number } {
    const { left, top, width, height } = this.element.getBoundingClientRect();
    const [x, y] = project(this.pose.value, point);
    return { x: left + (width + x * height) / 2, y: top + (height - y * height) / 2 };
  }

  /** What is under the cursor. Over empty space, a point about as far away as the building. */
  pointUnder(screenPoint: Vec2): Vec3 {
    const ray = this.rayAt(screenPoint);
    const workspace = this.session.current.value?.workspace;
    const hit = workspace && raycast(workspace.scene.shown.value, ray);
    return hit?.point ?? pointOnRay(ray, distance(ray.origin, this.centre()));
  }

  /** What is under the cursor, or else what is in the middle of the view. */
  pivotUnder(screenPoint: Vec2): Vec3 {
    const sceneState = this.session.current.value?.workspace.scene.shown.value;
    const hitAt = (point: Vec2) => sceneState && raycast(sceneState, this.rayAt(point))?.point;
    return hitAt(screenPoint) ?? hitAt([0, 0]) ?? this.centre();
  }

  private centre(): Vec3 {
    return isEmptyBox(this.site) ? [0, 0, 0] : boxCentre(this.site);
  }

  private fitted(box: Box, from?: Vec3): CameraPose {
    const [width, height] = this.size.value;
    return fit(
      { ...(from ? lookingFrom(this.pose.peek(), from) : this.pose.peek()), fieldOfView: undefined },
      box,
      width / height,
    );
  }

  private follow(review: OpenReview): () => void {
    const { workspace } = review;
    const stopFitting = effect(() => {
      const pose = this.fitted(workspace.scene.bounds.value);
      if (this.followsModel) this.pose.value = pose;
    });
    const { destination } = workspace.navigation;
    const walker = (this.ownWalker = new Walker(this, workspace));
    let answered = destination.peek();
    const stopAnswering = destination.subscribe((wish) => {
      if (wish && wish !== answered && !this.vr.isImmersed.value) this.goTo(wish, workspace, walker);
      answered = wish;
    });
    const stopWalking = walker.follow(() => !this.vr.isImmersed.value);
    const stopKeepingUp = keepUp(this, workspace, this.session.presence);
    const { paper } = review.ui.overlay;
    const page = computed(() => (paper.value?.fillsView ? paper.value.focusKey : undefined));
    const stopPaging = page.subscribe(() => {
      const shown = paper.peek();
      if (!shown?.fillsView) return this.leavePaper();
      this.poseInModel ??= this.pose.peek();
      this.fitPaper(shown);
    });
    return () =>
      [stopFitting, stopAnswering, stopWalking, stopKeepingUp, stopPaging].forEach((stop) => stop());
  }

  private fitPaper({ surface, focus }: Paper): void {
    // The options lie over the top of the view.
    const corners = [focus.min, plus(focus.max, [0, 0.06 * rectSize(focus)[1]])].flatMap((corner) =>
      surface.toProject(corner),
    );
    this.setPose(
      fit(
        { ...OPENING_POSE, ...FROM_ABOVE, flatRange: 1 },
        boxAround(corners),
        this.size.value[0] / this.size.value[1],
      ),
    );
  }

  private leavePaper(): void {
    const pose = this.poseInModel;
    this.poseInModel = undefined;
    if (pose) this.setPose(pose);
  }

  private goTo(destination: Destination, workspace: Workspace, walker: Walker): void {
    this.leavePaper();
    const traveller = { isImmersed: false, eyeHeight: walker.eyeHeight.peek() };
    const arrival = resolveDestination(destination, traveller, workspace);
    if (!arrival) return;
    switch (arrival.kind) {
      case 'turn':
        return this.setPose(
          { ...this.pose.peek(), heading: this.pose.peek().heading + arrival.radians },
          'on foot',
        );
      case 'stand':
        workspace.navigation.isWalking.value = true;
        return walker.standAt(arrival.stance, arrival.pitch);
      case 'camera':
        return this.lookThrough(arrival.camera);
      case 'frame':
        return this.flyTo(arrival.box);
    }
  }

  private lookThrough(camera: Camera): void {
    const [width, height] = this.size.value;
    // Some writers give every orthographic camera a height of exactly 1, which says nothing of what they showed.
    const hasNoZoom = camera.height === 1;
    this.setPose(
      hasNoZoom ? fit(poseOf(camera, 1), this.site, width / height) : poseOf(camera, width / height),
    );
  }

  private flyTo(box: Box, direction?: Vec3): void {
    if (isEmptyBox(box)) return;
    const from = this.pose.peek();
    const to = this.fitted(box, direction);
    const start = performance.now();
    const duration = matchMedia('(prefers-reduced-motion: reduce)').matches ? 0 : FLIGHT_TIME;
    const step = () => {
      const t = Math.min(1, (performance.now() - start + 1) / duration);
      this.setPose(t < 1 ? between(from, to, boxCentre(box), 1 - (1 - t) ** 3) : to);
      if (t < 1) this.flight = requestAnimationFrame(step);
    };
    step();
  }
}
