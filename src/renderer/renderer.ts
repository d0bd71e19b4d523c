import { TargetCamera } from '@babylonjs/core/Cameras/targetCamera';
import { type Matrix, Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector';
import { Scene } from '@babylonjs/core/scene';
import { cross, negate, type Vec3 } from '../geometry/math/vector';
import { AdaptiveQuality } from './adaptive-quality';
import { type FrameCounts, Gpu } from './gpu/gpu';
import { Program, type ProgramSource, type RenderView } from './gpu/program';
import { directionToScene, LOCAL_TO_SCENE, SceneSpace } from './scene-space';

/** Something that draws itself on the stage. */
export interface RenderLayer {
  /** Once a frame, before any view is drawn. */
  prepare?(views: readonly RenderView[]): void;
  /** For each view, before Babylon's own meshes. */
  draw?(view: RenderView): void;
  /** For each view, after them. */
  drawOver?(view: RenderView): void;
}

export interface Lens {
  readonly eye: Vec3;
  readonly forward: Vec3;
  readonly up: Vec3;
  /** Vertical, in radians. */
  readonly fieldOfView: number;
  readonly near: number;
  readonly far: number;
  /** Set for an orthographic view: half its height, in metres. */
  readonly halfHeight?: number | undefined;
}

const SCREEN_FRAME_TIME = 33;
/** While a model loads, drawing it takes at most this share of the time. */
const LOADING_SHARE = 0.08;

/** The canvas, the engine and the frame loop. On a screen it draws only when something has changed. */
export class Renderer {
  readonly gpu: Gpu;
  readonly scene: Scene;
  readonly space = new SceneSpace();
  readonly layers = new Set<RenderLayer>();
  /** Of the latest frame, all views together. */
  lastFrame: FrameCounts = { drawCalls: 0, triangles: 0 };
  lastViews: readonly RenderView[] = [];
  /** In a headset the limit is 750,000 an eye, and controllers, handles and markups need some. */
  readonly headsetGovernor = new AdaptiveQuality(250_000, 680_000);
  readonly screenGovernor = new AdaptiveQuality(100_000, 4_000_000);
  /** Set by a layer for a frame on the screen that was drawn within the governor's budget. */
  isGoverned = false;
  /** Counts the passes that were left out because their shaders were still compiling. */
  passesMissed = 0;
  /** Whether the headset shows the real room wherever nothing is drawn. */
  isSeeThrough = false;
  private busyUntil = 0;
  private delayed: ReturnType<typeof setTimeout> | undefined;
  private readonly screenCamera: TargetCamera;
  private readonly programs = new Map<ProgramSource, Program>();
  private readonly waiting: (() => void)[] = [];
  private lens: Lens | undefined;
  private request: number | undefined;
  private isDisposed = false;
  private holds = 0;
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
    // Babylon has put it first in the tab order.
    canvas.removeAttribute('tabindex');
    this.screenCamera = new TargetCamera('screen', Vector3.Zero(), this.scene);
    this.screenCamera.updateUpVectorFromRotation = true;
    this.scene.onBeforeDrawPhaseObservable.add(() => this.drawLayers('draw'));
    this.scene.onAfterDrawPhaseObservable.add(() => this.drawLayers('drawOver'));
  }

  program(source: ProgramSource): Program {
    let program = this.programs.get(source);
    if (!program)
      this.programs.set(
        source,
        (program = new Program(this.gpu, source, () => (this.passesMissed++, this.invalidate()))),
      );
    return program;
  }

  look(lens: Lens): void {
    this.lens = lens;
    this.invalidate();
  }

  resize(width: number, height: number): void {
    if (this.isImmersed) return;
    this.gpu.setSize(Math.max(1, Math.round(width)), Math.max(1, Math.round(height)));
    this.invalidate();
  }

  invalidate(): void {
    this.isStale = true;
    if (!this.isImmersed && !this.isDisposed)
      this.request ??= requestAnimationFrame(() => this.renderScreen());
  }

  /** Spares the screen frames that the work is about to outdate. A headset goes on drawing. */
  holdUntil(work: Promise<void>): void {
    this.holds++;
    void work.finally(() => {
      this.holds--;
      this.invalidate();
    });
  }

  /** Asks for another frame after a pause, unless one is drawn sooner. */
  invalidateAfter(milliseconds: number): void {
    this.isStale = true;
    this.delayed = setTimeout(() => this.invalidate(), milliseconds);
  }

  /** Whether so long has passed since the last frame, compared with what it cost, that another does no harm. */
  get isRested(): boolean {
    return this.isImmersed || (this.request === undefined && performance.now() > this.busyUntil);
  }

  /** Resolves once a frame has been drawn that leaves nothing more to draw. */
  settled(): Promise<void> {
    this.invalidate();
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  /** Hands the loop to a headset, which draws every frame, or takes it back. */
  setImmersed(isImmersed: boolean): void {
    this.isImmersed = isImmersed;
    this.gpu.stopRenderLoop();
    if (isImmersed) this.gpu.runRenderLoop(() => this.render());
    else this.scene.activeCamera = this.screenCamera;
    this.invalidate();
  }

  dispose(): void {
    if (this.request !== undefined) cancelAnimationFrame(this.request);
    clearTimeout(this.delayed);
    this.isDisposed = true;
    this.gpu.dispose();
    for (const resolve of this.waiting.splice(0)) resolve();
  }

  private renderScreen(): void {
    if (this.lens && !this.isImmersed) this.aimScreenCamera(this.lens);
    this.request = undefined;
    if (this.isImmersed || this.holds > 0) return;
    const start = performance.now();
    this.gpu.beginFrame();
    this.render();
    this.gpu.endFrame();
    const { isGoverned } = this;
    this.busyUntil = Infinity;
    void this.gpu.finished().then(() => {
      const time = performance.now() - start;
      this.busyUntil = start + time / LOADING_SHARE;
      if (isGoverned) this.screenGovernor.report(time, SCREEN_FRAME_TIME);
    });
  }

  private aimScreenCamera({ eye, forward, up, fieldOfView, near, far, halfHeight = 0 }: Lens): void {
    const camera = this.screenCamera;
    this.space.follow(eye);
    camera.position = this.space.toScene(eye);
    const [x, y, z] = [cross(forward, up), up, negate(forward)].map(directionToScene);
    camera.rotationQuaternion = Quaternion.RotationQuaternionFromAxis(x!, y!, z!);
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

  private render(): void {
    this.isStale = false;
    clearTimeout(this.delayed);
    this.gpu.counts = { drawCalls: 0, triangles: 0 };
    const camera = this.scene.activeCamera ?? this.screenCamera;
    const views = (camera.rigCameras.length > 0 ? camera.rigCameras : [camera]).map((eye) => ({
      matrix: matrixOf(eye),
    }));
    this.lastViews = views;
    for (const layer of this.layers) layer.prepare?.(views);
    this.scene.render();
    this.lastFrame = this.gpu.counts;
    if (!this.isStale && this.holds === 0) for (const resolve of this.waiting.splice(0)) resolve();
  }

  private drawLayers(phase: 'draw' | 'drawOver'): void {
    const camera = this.scene.activeCamera ?? this.screenCamera;
    const [left, right] = (camera.outputRenderTarget?.getViewCount() ?? 1) > 1 ? camera.rigCameras : [];
    const view = {
      matrix: matrixOf(left ?? camera),
      rightMatrix: right && matrixOf(right),
      isHeadset: this.isImmersed,
    };
    for (const layer of this.layers) layer[phase]?.(view);
    Program.restore(this.gpu);
    this.scene.resetCachedMaterial();
  }
}

function matrixOf(camera: { getViewMatrix(): Matrix; getProjectionMatrix(): Matrix }): Matrix {
  return LOCAL_TO_SCENE.multiply(camera.getViewMatrix()).multiply(camera.getProjectionMatrix());
}
