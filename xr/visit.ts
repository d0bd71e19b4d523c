import { WebXRCamera } from '@babylonjs/core/XR/webXRCamera';
import { WebXRSessionManager } from '@babylonjs/core/XR/webXRSessionManager';
import { effect, untracked, type ReadonlySignal, type Signal } from '@preact/signals-core';
import type { Display } from '../src/browser/display';
import type { Session } from '../src/browser/session';
import { messageOf } from '../src/ifc/input-error';
import { quietly } from '../src/ifc/quietly';
import type { Theme } from '../src/panels/theme';
import { Headset, type Kept } from './headset';
import { FAR, NEAR, startSession, type Mode } from './start-session';

export interface VisitParts {
  readonly session: Session;
  readonly display: Display;
  readonly theme: ReadonlySignal<Theme>;
  /** Set while the person is in VR. */
  readonly headset: Signal<Headset | undefined>;
}

/**
 * Enters VR, and resolves when the person has left it. Babylon's default XR experience is not used:
 * it picks meshes, has one active controller, and fetches from other hosts.
 */
export async function visit(parts: VisitParts): Promise<void> {
  const { travel, notify } = parts.session;
  travel.isWalking.value = true;
  travel.wantsPassthrough.value = false;
  void quietly(
    navigator
      .xr!.isSessionSupported('immersive-ar')
      .then((isSupported) => (travel.hasPassthrough.value = isSupported)),
  );
  try {
    // Passthrough costs every frame something, so it gets a session of its own once it is asked for.
    const kept = await stay(parts, 'immersive-vr', undefined);
    if (!travel.wantsPassthrough.value) return;
    await stay(parts, 'immersive-ar', kept).catch(async (error: unknown) => {
      travel.wantsPassthrough.value = false;
      travel.hasPassthrough.value = false;
      notify({ tone: 'error', text: `Passthrough could not start: ${messageOf(error)}` });
      await stay(parts, 'immersive-vr', kept);
    });
  } finally {
    travel.isWalking.value = false;
  }
}

/** One session, from its start to its end. */
async function stay(
  { session, display, theme, headset }: VisitParts,
  mode: Mode,
  kept: Kept | undefined,
): Promise<Kept | undefined> {
  const stage = display.stage.value;
  if (!stage) throw new Error('the 3D view is not running');
  const xr = new WebXRSessionManager(stage.scene);
  const camera = new WebXRCamera('headset', stage.scene, xr);
  camera.minZ = NEAR;
  camera.maxZ = FAR;
  camera.compensateOnFirstFrame = false;
  const ended = new Promise((resolve) => xr.onXRSessionEnded.addOnce(resolve));
  const stops: (() => void)[] = [];
  try {
    await startSession(stage, xr, mode);
    stops.push(
      effect(() => {
        const review = session.current.value;
        if (!review || display.stage.value !== stage) return void xr.exitXRAsync();
        const current = untracked(
          () => new Headset({ stage, xr, camera, review, theme, notice: session.notice, kept }),
        );
        headset.value = current;
        return () => {
          kept = current.kept ?? kept;
          current.dispose();
        };
      }),
      session.travel.wantsPassthrough.subscribe(
        (isWanted) => isWanted && mode === 'immersive-vr' && void xr.exitXRAsync(),
      ),
    );
    stage.scene.activeCamera = camera;
    stage.isSeeThrough = mode === 'immersive-ar';
    stage.setImmersed(true);
    xr.runXRRenderLoop();
    await ended;
  } finally {
    for (const stop of stops) stop();
    headset.value = undefined;
    stage.isSeeThrough = false;
    stage.setImmersed(false);
    camera.dispose();
    xr.dispose();
  }
  return kept;
}
