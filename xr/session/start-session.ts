import '@babylonjs/core/Engines/Extensions/engine.multiview';
import type { WebXRSessionManager } from '@babylonjs/core/XR/webXRSessionManager';
import type { Renderer } from '../../src/renderer/renderer';

export const NEAR = 0.08;
export const FAR = 6000;
const FRAME_RATE = 72;
/** More than this blurs the panel's text at the edge of the view. */
const FOVEATION = 0.5;

export type SessionMode = 'immersive-vr' | 'immersive-ar';

/** Asks for a session, and sets it up to be as cheap to draw as the headset allows. */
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
  xr.updateRenderState({ depthNear: NEAR, depthFar: FAR });
  if (!(await drawBothEyesAtOnce(renderer, xr))) {
    xr.updateRenderState({
      baseLayer: new XRWebGLLayer(session, gl, {
        antialias: true,
        alpha: mode === 'immersive-ar',
        stencil: false,
      }),
    });
  }
  if (xr.isFixedFoveationSupported) xr.fixedFoveation = FOVEATION;

  const rates = [...(session.supportedFrameRates ?? [])].sort(
    (a, b) => Math.abs(a - FRAME_RATE) - Math.abs(b - FRAME_RATE),
  );
  if (rates[0]) await session.updateTargetFrameRate(rates[0]).catch(() => undefined);
  let lastTime: number | undefined;
  xr.onXRFrameObservable.add(() => {
    const isWatched = session.visibilityState === 'visible';
    if (lastTime !== undefined && isWatched)
      renderer.headsetGovernor.report(
        xr.currentTimestamp - lastTime,
        1000 / (session.frameRate ?? FRAME_RATE),
      );
    lastTime = isWatched ? xr.currentTimestamp : undefined;
  });
}

/** Multiview halves the draw calls. False where it is not offered, or cannot be set up. */
async function drawBothEyesAtOnce(renderer: Renderer, xr: WebXRSessionManager): Promise<boolean> {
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
