import { Matrix } from '@babylonjs/core/Maths/math.vector';
import type { ReadonlySignal } from '@preact/signals-core';
import type { Renderer } from '../../src/renderer/renderer';
import type { Headset } from '../headset';
import type { Eye } from './eye-buffer';
import { ShaderLinker } from './shader-linker';
import { type ImmersiveSession, TARGET_FRAME_RATE } from './start-session';

/** In seconds. A slower frame moves a person no further than a frame of this length would. */
const LONGEST_TIME_STEP = 0.1;
/** After this many frames in a row without a picture, the person is better off out of VR. */
const MOST_LOST_FRAMES = 72;

/** Updates and draws the headset in each of a session's animation frames. No exception stops it. */
export class FrameLoop {
  /** Whether the session was ended because nothing could be drawn. */
  hasGivenUp = false;
  private readonly linker: ShaderLinker;
  private lastFrameTime: number | undefined;
  private lostFrames = 0;

  constructor(
    private readonly xr: ImmersiveSession,
    private readonly renderer: Renderer,
    private readonly headset: ReadonlySignal<Headset | undefined>,
  ) {
    this.linker = new ShaderLinker(renderer, xr.eyeBuffer.isMultiview);
    // The wait for a hidden session is no slow frame.
    xr.native.addEventListener('visibilitychange', () => {
      this.lastFrameTime = undefined;
    });
    xr.native.requestAnimationFrame(this.onFrame);
  }

  private readonly onFrame = (time: number, frame: XRFrame): void => {
    this.xr.native.requestAnimationFrame(this.onFrame);
    const headset = this.headset.peek();
    if (!headset) return;
    const start = performance.now();
    const interval = time - (this.lastFrameTime ?? time);
    this.lastFrameTime = time;
    const isShown = headset.faults.guardEssential('A frame', () => this.runFrame(headset, frame, interval));
    this.lostFrames = isShown ? 0 : this.lostFrames + 1;
    if (this.lostFrames === MOST_LOST_FRAMES) this.giveUp();
    this.reportInterval(interval);
    headset.frames.emit({ interval, scriptTime: performance.now() - start });
  };

  private runFrame(headset: Headset, frame: XRFrame, interval: number): void {
    const { xr, renderer } = this;
    this.linker.linkNext();
    const pose = frame.getViewerPose(xr.referenceSpace);
    headset.update(frame, pose, Math.min(LONGEST_TIME_STEP, interval / 1000));
    // With no pose nothing is drawn, and the runtime shows what it sees fit.
    if (!pose || headset !== this.headset.peek()) return;
    const localToReferenceSpace = Matrix.Invert(headset.view.referenceSpaceToLocal);
    const eyes = pose.views.map((view) => eyeOf(view, localToReferenceSpace));
    renderer.renderInHeadset({
      eyes,
      bindPasses: () => xr.eyeBuffer.bindPasses(eyes),
      guard: (work) => headset.faults.guardEssential('Drawing', work),
    });
  }

  /** A runtime may slow a session down while its own menu is in front, which says nothing about our frames. */
  private reportInterval(interval: number): void {
    const { visibilityState, frameRate } = this.xr.native;
    if (interval === 0 || visibilityState !== 'visible') return;
    this.renderer.headsetQuality.report(interval, 1000 / (frameRate || TARGET_FRAME_RATE));
  }

  private giveUp(): void {
    this.hasGivenUp = true;
    this.xr.end();
  }
}

function eyeOf(view: XRView, localToReferenceSpace: Matrix): Eye {
  const toEye = Matrix.FromArray(view.transform.inverse.matrix);
  const projection = Matrix.FromArray(view.projectionMatrix);
  return { view, matrix: localToReferenceSpace.multiply(toEye).multiply(projection) };
}
