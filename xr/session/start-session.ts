import { messageOf } from '../../src/ifc/input-error';
import { markHandled } from '../../src/ifc/mark-handled';
import type { Gpu } from '../../src/renderer/gpu/gpu';
import { type EyeBuffer, SideBySideBuffer } from './eye-buffer';
import { MultiviewBuffer, offersMultiview } from './multiview-buffer';

/** In real metres. */
const DEPTH_RANGE = { depthNear: 0.08, depthFar: 6000 };
export const TARGET_FRAME_RATE = 72;
/** More than this blurs a panel's text at the edge of the view. */
const FIXED_FOVEATION = 0.5;

export type SessionMode = 'immersive-vr' | 'immersive-ar';

/** A WebXR session that is ready for its first frame. */
export interface ImmersiveSession {
  readonly native: XRSession;
  readonly mode: SessionMode;
  readonly referenceSpace: XRReferenceSpace;
  readonly eyeBuffer: EyeBuffer;
  /** Says why multiview was offered and yet is not used. */
  readonly multiviewProblem: string | undefined;
  /** Resolves when the session has ended, by our doing or the runtime's. */
  readonly ended: Promise<unknown>;
  readonly end: () => void;
}

/** Requests a session, and sets it up to be as cheap to draw as the headset allows. */
export async function startSession(gpu: Gpu, mode: SessionMode): Promise<ImmersiveSession> {
  if (!navigator.xr) throw new Error('this browser has no WebXR');
  const asksForLayers = offersMultiview(gpu);
  const native = await navigator.xr.requestSession(mode, {
    requiredFeatures: ['local-floor'],
    optionalFeatures: asksForLayers ? ['hand-tracking', 'layers'] : ['hand-tracking'],
  });
  const ended = new Promise((resolve) => native.addEventListener('end', resolve, { once: true }));
  // A session that ended in the middle of a frame would refuse the rest of that frame's calls.
  const end = () => queueMicrotask(() => void markHandled(native.end()));
  try {
    const referenceSpace = await native.requestReferenceSpace('local-floor');
    await gpu.gl.makeXRCompatible();
    const usesLayers = asksForLayers && hasLayers(native);
    const { eyeBuffer, multiviewProblem } = createEyeBuffer(gpu, native, mode, usesLayers);
    showEyeBuffer(native, eyeBuffer, usesLayers);
    requestFrameRate(native);
    return { native, mode, referenceSpace, eyeBuffer, multiviewProblem, ended, end };
  } catch (error) {
    // Otherwise the person would be left in a session that shows nothing, and no other could be started.
    end();
    await ended;
    throw error;
  }
}

/** Older runtimes do not list the features that they granted. */
function hasLayers({ enabledFeatures, renderState }: XRSession): boolean {
  return enabledFeatures ? enabledFeatures.includes('layers') : renderState.layers !== undefined;
}

function createEyeBuffer(
  gpu: Gpu,
  session: XRSession,
  mode: SessionMode,
  usesLayers: boolean,
): Pick<ImmersiveSession, 'eyeBuffer' | 'multiviewProblem'> {
  let multiviewProblem: string | undefined;
  try {
    if (usesLayers) return { eyeBuffer: new MultiviewBuffer(gpu, session), multiviewProblem };
  } catch (error) {
    multiviewProblem = messageOf(error);
  }
  return { eyeBuffer: new SideBySideBuffer(gpu, session, mode === 'immersive-ar'), multiviewProblem };
}

function showEyeBuffer(session: XRSession, { layer }: EyeBuffer, usesLayers: boolean): void {
  // The attribute is null or missing on a device that has no foveation.
  if (typeof layer.fixedFoveation === 'number') layer.fixedFoveation = FIXED_FOVEATION;
  // Quest is reported to refuse a base layer in a session that was granted layers.
  const usesBaseLayer = !usesLayers && layer instanceof XRWebGLLayer;
  const output = usesBaseLayer ? { baseLayer: layer } : { layers: [layer] };
  void session.updateRenderState({ ...DEPTH_RANGE, ...output });
}

/** Nothing waits for the change, since a runtime may make it only once frames are being drawn. */
function requestFrameRate(session: XRSession): void {
  const gapToTarget = (rate: number) => Math.abs(rate - TARGET_FRAME_RATE);
  const [closest] = [...(session.supportedFrameRates ?? [])].sort((a, b) => gapToTarget(a) - gapToTarget(b));
  if (closest) void markHandled(session.updateTargetFrameRate(closest));
}
