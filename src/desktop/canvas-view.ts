import { computed, effect, type ReadonlySignal, signal } from '@preact/signals-core';
import type { Display } from '../app/display';
import type { Session } from '../app/session';
import type { VrEntry } from '../app/vr-entry';
import { boxCentre, isEmptyBox } from '../geometry/math/box';
import { pointOnRay, type Ray } from '../geometry/math/ray';
import { distance, type Vec2, type Vec3 } from '../geometry/math/vector';
import { raycast } from '../interaction/raycast';
import { CameraController } from './camera-controller';
import {
  axesOf,
  type CameraPose,
  depthRange,
  fieldOfViewOf,
  halfHeightAt,
  projectToScreen,
  rayThrough,
  withProjection,
} from './orbit-camera';

const HIGHEST_PIXEL_RATIO = 2;
const VIEW_CENTRE: Vec2 = [0, 0];

/**
 * The 3D view on the page. It sizes the canvas, shows it through the camera, and maps between the screen and the project.
 * A screen point counts from the view's centre, upwards, in halves of the view's height.
 */
export class CanvasView {
  readonly element = document.createElement('div');
  readonly camera: CameraController;
  readonly isOrthographic = computed(() => this.pose.value.orthographicDistance !== undefined);
  /** In CSS pixels. */
  private readonly size = signal<Vec2>([1, 1]);

  constructor(
    private readonly session: Session,
    private readonly display: Pick<Display, 'renderer'>,
    private readonly vr: Pick<VrEntry, 'isImmersed'>,
  ) {
    const { element } = this;
    element.className = 'viewport';
    const resizeObserver = new ResizeObserver(() => {
      this.size.value = [element.clientWidth || 1, element.clientHeight || 1];
    });
    resizeObserver.observe(element);
    effect(() => this.attachCanvas());
    this.camera = new CameraController(session, vr.isImmersed, this.size);
    effect(() => this.publishCamera());
  }

  get pose(): ReadonlySignal<CameraPose> {
    return this.camera.pose;
  }

  setPose(pose: CameraPose): void {
    this.camera.setPose(pose);
  }

  /** What is in the middle of the view keeps its size. */
  setOrthographic(isOrthographic: boolean): void {
    if (this.camera.isOnPaper) return;
    this.setPose(withProjection(this.pose.value, this.pivotUnder(VIEW_CENTRE), isOrthographic));
  }

  rayAt(screenPoint: Vec2): Ray {
    const pose = this.pose.value;
    const { near } = depthRange(pose, this.camera.sceneBounds);
    return rayThrough(pose, screenPoint, -0.99 * near);
  }

  screenPointOf({ clientX, clientY }: Pick<MouseEvent, 'clientX' | 'clientY'>): Vec2 {
    const { left, top, width, height } = this.element.getBoundingClientRect();
    return [(2 * (clientX - left) - width) / height, (height - 2 * (clientY - top)) / height];
  }

  clientPointOf(point: Vec3): { x: number; y: number } {
    const { left, top, width, height } = this.element.getBoundingClientRect();
    const [x, y] = projectToScreen(this.pose.value, point);
    return { x: left + (width + x * height) / 2, y: top + (height - y * height) / 2 };
  }

  /** Gives what is under a screen point. Over empty space, it gives a point about as far away as the building. */
  pointUnder(screenPoint: Vec2): Vec3 {
    const ray = this.rayAt(screenPoint);
    return this.raycastScene(ray) ?? pointOnRay(ray, distance(ray.origin, this.sceneCentre()));
  }

  /** Gives what is under a screen point, or else what is in the middle of the view. */
  pivotUnder(screenPoint: Vec2): Vec3 {
    return (
      this.raycastScene(this.rayAt(screenPoint)) ??
      this.raycastScene(this.rayAt(VIEW_CENTRE)) ??
      this.sceneCentre()
    );
  }

  private raycastScene(ray: Ray): Vec3 | undefined {
    const sceneState = this.session.current.value?.workspace.scene.shown.value;
    return sceneState && raycast(sceneState, ray)?.point;
  }

  private sceneCentre(): Vec3 {
    const bounds = this.camera.sceneBounds;
    return isEmptyBox(bounds) ? [0, 0, 0] : boxCentre(bounds);
  }

  private attachCanvas(): void {
    const renderer = this.display.renderer.value;
    if (!renderer || this.vr.isImmersed.value) return;
    if (renderer.canvas.parentNode !== this.element) this.element.replaceChildren(renderer.canvas);
    const pixelRatio = Math.min(devicePixelRatio, HIGHEST_PIXEL_RATIO);
    const [width, height] = this.size.value;
    renderer.resize(width * pixelRatio, height * pixelRatio);
  }

  /** Tells the review and the renderer where the camera is. */
  private publishCamera(): void {
    if (this.vr.isImmersed.value) return;
    const workspace = this.session.current.value?.workspace;
    const pose = this.pose.value;
    const { eye, orthographicDistance } = pose;
    const axes = axesOf(pose);
    const fieldOfView = fieldOfViewOf(pose);
    const [width, height] = this.size.value;
    if (workspace) {
      workspace.navigation.viewer.value = {
        eye,
        ...axes,
        orthographicDistance: orthographicDistance,
        pixelAngle: (2 * Math.tan(fieldOfView / 2)) / height,
        lens: { fieldOfView: (fieldOfView * 180) / Math.PI, aspect: width / height },
        isImmersed: false,
      };
    }
    const { near, far } = depthRange(pose, this.camera.sceneBounds);
    const halfHeight = orthographicDistance && halfHeightAt(pose, eye);
    this.display.renderer.value?.setScreenCamera({ eye, ...axes, near, far, halfHeight, fieldOfView });
  }
}
