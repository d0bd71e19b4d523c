import '@babylonjs/core/Engines/Extensions/engine.multiview';
import type { WebXRSessionManager } from '@babylonjs/core/XR/webXRSessionManager';
import type { Renderer } from '../../src/renderer/renderer';

/** In metres. */
export const DEPTH_NEAR = 0.08;
/** In metres. */
export const DEPTH_FAR = 6000;
const TARGET_FRAME_RATE = 72;
/** More than this blurs a panel's text at the edge of the view. */
const FIXED_FOVEATION = 0.5;

export type SessionMode = 'immersive-vr' | 'immersive-ar';

/** Requests a session, and sets it up to be as cheap to draw as the headset allows. */
export async function startSession(
  renderer: Renderer,
  xr: WebXRSessionManager,
  mode: SessionMode,
): Promise<void> {
  const { gl } = renderer.gpu;
  await xr.initializeAsync();
  const session = await xr.initializeSessionAsync(mode, {
    requiredFeatures: ['local-floor'],
    optionalFeatures: ['layers', 'hand-tracking'],
  });
  await xr.setReferenceSpaceTypeAsync('local-floor');
  await gl.makeXRCompatible();
  xr.updateRenderState({ depthNear: DEPTH_NEAR, depthFar: DEPTH_FAR });
  const usesMultiview = await enableMultiview(renderer, xr);
  if (!usesMultiview) {
    const alpha = mode === 'immersive-ar';
    const baseLayer = new XRWebGLLayer(session, gl, { antialias: true, alpha, stencil: false });
    xr.updateRenderState({ baseLayer });
  }
  if (xr.isFixedFoveationSupported) xr.fixedFoveation = FIXED_FOVEATION;

  const frameRate = closestSupportedFrameRate(session);
  if (frameRate) await session.updateTargetFrameRate(frameRate).catch(() => undefined);
  reportFrameTimes(renderer, xr, session);
}

/** Multiview halves the draw calls. Gives false where it is not offered, or cannot be set up. */
async function enableMultiview(renderer: Renderer, xr: WebXRSessionManager): Promise<boolean> {
  // Only Meta's variant of the extension keeps antialiasing.
  if (!xr.session.enabledFeatures?.includes('layers') || !renderer.gpu.getCaps().oculusMultiview)
    return false;
  try {
    const { WebXRLayers } = await import('@babylonjs/core/XR/features/WebXRLayers');
    const layers = new WebXRLayers(xr, { preferMultiviewOnInit: true });
    xr.onXRSessionEnded.addOnce(() => layers.dispose());
    return layers.isCompatible() && layers.attach();
  } catch {
    return false;
  }
}

function closestSupportedFrameRate(session: XRSession): number | undefined {
  const gapToTarget = (rate: number) => Math.abs(rate - TARGET_FRAME_RATE);
  const rates = [...(session.supportedFrameRates ?? [])];
  return rates.sort((a, b) => gapToTarget(a) - gapToTarget(b))[0];
}

/** Feeds the adaptive quality with the time between frames, but only while the session has the person's full view. */
function reportFrameTimes(renderer: Renderer, xr: WebXRSessionManager, session: XRSession): void {
  let lastFrameTime: number | undefined;
  xr.onXRFrameObservable.add(() => {
    const isVisible = session.visibilityState === 'visible';
    if (lastFrameTime !== undefined && isVisible) {
      const frameBudget = 1000 / (session.frameRate ?? TARGET_FRAME_RATE);
      renderer.headsetQuality.report(xr.currentTimestamp - lastFrameTime, frameBudget);
    }
    lastFrameTime = isVisible ? xr.currentTimestamp : undefined;
  });
}
