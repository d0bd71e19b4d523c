import { TargetCamera } from '@babylonjs/core/Cameras/targetCamera';
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector';
import { Scene } from '@babylonjs/core/scene';
import { cross, negate, type Vec3 } from '../geometry/math/vector';
import { AdaptiveQuality } from './adaptive-quality';
import { directionToScene, FloatingOrigin, LOCAL_TO_SCENE } from './floating-origin';
import { type FrameCounts, Gpu } from './gpu/gpu';
import { Program, type ProgramSource, type RenderView, restoreDefaultState } from './gpu/program';

/** Something that draws itself in each frame. */
export interface RenderLayer {
  /** It is called once a frame, before any view is drawn. */
  prepare?(views: readonly RenderView[]): void;
  /** It is called for each view. */
  draw?(view: RenderView): void;
  /** It is called for each view, after every layer's `draw`. */
  drawOver?(view: RenderView): void;
}

/** One frame of a headset. */
export interface HeadsetFrame {
  readonly eyes: readonly RenderView[];
  /** Binds the eye buffer for each render pass in turn, and gives that pass's view. */
  readonly bindPasses: () => Iterable<RenderView>;
  /** Runs one layer's work, and contains its exception. Gives false if there was one. */
  readonly guard: (work: () => void) => boolean;
}

/** The pose and projection of the screen's camera, in project coordinates. */
export interface ScreenCameraSettings {
  readonly eye: Vec3;
  readonly forward: Vec3;
  readonly up: Vec3;
  /** From top to bottom, in radians. */
  readonly fieldOfView: number;
  readonly near: number;
  readonly far: number;
  /** An orthographic view has this: half its height, in metres. */
  readonly halfHeight?: number | undefined;
}

type RunLayer = (work: () => void) => void;

const runUnguarded: RunLayer = (work) => work();

/** A frame on the screen may take this many milliseconds. */
const SCREEN_FRAME_TIME = 33;
/** While a model loads, drawing it takes at most this share of the time. */
const DRAW_SHARE_WHILE_LOADING = 0.08;

/** Owns the canvas, the engine and the frame loop. On a screen it draws only when something has changed. */
export class Renderer {
  readonly gpu: Gpu;
  readonly scene: Scene;
  readonly floatingOrigin = new FloatingOrigin();
  readonly layers = new Set<RenderLayer>();
  /** These counts cover all the views of the latest frame. */
  lastFrame: FrameCounts = { drawCalls: 0, triangles: 0 };
  lastViews: readonly RenderView[] = [];
  /** In a headset the limit is 750,000 triangles an eye, and controllers, handles and annotations need some. */
  readonly headsetQuality = new AdaptiveQuality(250_000, 680_000);
  readonly screenQuality = new AdaptiveQuality(100_000, 4_000_000);
  /** A layer sets this when it has held a screen frame to the adaptive budget. Only such frames adjust the budget. */
  isFrameBudgeted = false;
  /** Counts the render passes that were left out because their shaders were still compiling. */
  skippedPasses = 0;
  /** Whether the headset shows passthrough wherever nothing is drawn. */
  hasPassthrough = false;
  private busyUntil = 0;
  private delayedFrameTimer: ReturnType<typeof setTimeout> | undefined;
  private readonly screenCamera: TargetCamera;
  private readonly programs = new Map<ProgramSource, Program>();
  private readonly settledCallbacks: (() => void)[] = [];
  private cameraSettings: ScreenCameraSettings | undefined;
  private frameRequest: number | undefined;
  private isDisposed = false;
  private holdCount = 0;
  private isStale = false;
  private isImmersed = false;

  /** @param onHeadsetGpu whether to start on the GPU that a tethered headset is plugged into */
  constructor(
    readonly canvas: HTMLCanvasElement,
    onHeadsetGpu: boolean,
  ) {
    this.gpu = new Gpu(canvas, onHeadsetGpu);
    this.scene = new Scene(this.gpu);
    this.scene.useRightHandedSystem = true;
    this.scene.clearColor.set(0, 0, 0, 0);
    // All input goes through our own pointer.
    this.scene.detachControl();
    // Babylon has put the canvas first in the tab order.
    canvas.removeAttribute('tabindex');
    this.screenCamera = new TargetCamera('screen', Vector3.Zero(), this.scene);
    this.screenCamera.updateUpVectorFromRotation = true;
    this.scene.onBeforeDrawPhaseObservable.add(() => this.drawLayers(this.screenView(), runUnguarded));
  }

  /** Gives the one program that is made for a pair of shaders. */
  program(source: ProgramSource): Program {
    let program = this.programs.get(source);
    if (!program) {
      program = new Program(this.gpu, source, () => {
        this.skippedPasses++;
        this.invalidate();
      });
      this.programs.set(source, program);
    }
    return program;
  }

  setScreenCamera(cameraSettings: ScreenCameraSettings): void {
    this.cameraSettings = cameraSettings;
    this.invalidate();
  }

  resize(width: number, height: number): void {
    if (this.isImmersed) return;
    this.gpu.setSize(Math.max(1, Math.round(width)), Math.max(1, Math.round(height)));
    this.invalidate();
  }

  /** Asks for another frame. */
  invalidate(): void {
    this.isStale = true;
    if (!this.isImmersed && !this.isDisposed)
      this.frameRequest ??= requestAnimationFrame(() => this.renderScreen());
  }

  /** Draws nothing on the screen until the work is done, since it would outdate those frames. A headset goes on drawing. */
  holdFramesUntil(work: Promise<void>): void {
    this.holdCount++;
    void work.finally(() => {
      this.holdCount--;
      this.invalidate();
    });
  }

  /** Asks for another frame after a delay, unless one is drawn sooner. */
  invalidateAfter(milliseconds: number): void {
    this.isStale = true;
    this.delayedFrameTimer = setTimeout(() => this.invalidate(), milliseconds);
  }

  /** Whether so long has passed since the last frame, compared with what it cost, that another does no harm. */
  get canAffordFrame(): boolean {
    return this.isImmersed || (this.frameRequest === undefined && performance.now() > this.busyUntil);
  }

  /** Resolves once a frame has been drawn that leaves nothing more to draw. */
  settled(): Promise<void> {
    this.invalidate();
    return new Promise((resolve) => this.settledCallbacks.push(resolve));
  }

  /** Hands the frame loop to a headset, which draws every frame, or takes it back. */
  setImmersed(isImmersed: boolean): void {
    this.isImmersed = isImmersed;
    this.invalidate();
  }

  /** All layers are prepared before the eye buffer is bound, since an upload after that can discard the buffer. */
  renderInHeadset({ eyes, bindPasses, guard }: HeadsetFrame): void {
    const run = (work: () => void) => {
      if (!guard(work)) this.forgetGpuState();
    };
    try {
      this.beginFrame(eyes, run);
      for (const view of bindPasses()) this.drawLayers(view, run);
    } finally {
      // The eye buffer is invalid outside its frame.
      this.gpu.restoreDefaultFramebuffer();
      this.endFrame();
    }
  }

  dispose(): void {
    if (this.frameRequest !== undefined) cancelAnimationFrame(this.frameRequest);
    clearTimeout(this.delayedFrameTimer);
    this.isDisposed = true;
    this.gpu.dispose();
    this.resolveSettled();
  }

  private resolveSettled(): void {
    for (const resolve of this.settledCallbacks.splice(0)) resolve();
  }

  private renderScreen(): void {
    if (this.cameraSettings && !this.isImmersed) this.aimScreenCamera(this.cameraSettings);
    this.frameRequest = undefined;
    if (this.isImmersed || this.holdCount > 0) return;
    const start = performance.now();
    this.beginFrame([this.screenView()], runUnguarded);
    this.scene.render();
    this.endFrame();
    const { isFrameBudgeted } = this;
    this.busyUntil = Infinity;
    void this.gpu.finished().then(() => {
      const frameTime = performance.now() - start;
      this.busyUntil = start + frameTime / DRAW_SHARE_WHILE_LOADING;
      if (isFrameBudgeted) this.screenQuality.report(frameTime, SCREEN_FRAME_TIME);
    });
  }

  private aimScreenCamera({
    eye,
    forward,
    up,
    fieldOfView,
    near,
    far,
    halfHeight = 0,
  }: ScreenCameraSettings): void {
    const camera = this.screenCamera;
    this.floatingOrigin.follow(eye);
    camera.position = this.floatingOrigin.toScene(eye);
    camera.rotationQuaternion = Quaternion.RotationQuaternionFromAxis(
      directionToScene(cross(forward, up)),
      directionToScene(up),
      directionToScene(negate(forward)),
    );
    camera.fov = fieldOfView;
    camera.minZ = near;
    camera.maxZ = far;
    const halfWidth = (halfHeight * this.canvas.width) / this.canvas.height;
    camera.mode = halfHeight > 0 ? TargetCamera.ORTHOGRAPHIC_CAMERA : TargetCamera.PERSPECTIVE_CAMERA;
    camera.orthoLeft = -halfWidth;
    camera.orthoRight = halfWidth;
    camera.orthoBottom = -halfHeight;
    camera.orthoTop = halfHeight;
  }

  private screenView(): RenderView {
    const camera = this.screenCamera;
    return { matrix: LOCAL_TO_SCENE.multiply(camera.getViewMatrix()).multiply(camera.getProjectionMatrix()) };
  }

  private beginFrame(views: readonly RenderView[], run: RunLayer): void {
    this.isStale = false;
    clearTimeout(this.delayedFrameTimer);
    this.gpu.beginFrame();
    this.gpu.counts = { drawCalls: 0, triangles: 0 };
    this.lastViews = views;
    for (const layer of this.layers) run(() => layer.prepare?.(views));
  }

  private drawLayers(view: RenderView, run: RunLayer): void {
    for (const layer of this.layers) run(() => layer.draw?.(view));
    for (const layer of this.layers) run(() => layer.drawOver?.(view));
    restoreDefaultState(this.gpu);
  }

  private endFrame(): void {
    this.gpu.endFrame();
    this.lastFrame = this.gpu.counts;
    if (!this.isStale && this.holdCount === 0) this.resolveSettled();
  }

  /** A layer that threw may have left anything bound or enabled. */
  private forgetGpuState(): void {
    this.gpu.unbindInstanceAttributes();
    this.gpu.wipeCaches(true);
  }
}
