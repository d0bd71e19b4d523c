import { WebXRCamera } from '@babylonjs/core/XR/webXRCamera';
import { WebXRSessionManager } from '@babylonjs/core/XR/webXRSessionManager';
import { effect, type ReadonlySignal, type Signal, untracked } from '@preact/signals-core';
import type { Display } from '../../src/app/display';
import type { Session } from '../../src/app/session';
import { messageOf } from '../../src/ifc/input-error';
import { quietly } from '../../src/ifc/quietly';
import type { Theme } from '../../src/ui/theme';
import { Headset, type Kept } from '../headset';
import { FAR, NEAR, type SessionMode, startSession } from './start-session';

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
export async function enterXr(parts: VisitParts): Promise<void> {
  const { navigation, notify } = parts.session;
  navigation.isWalking.value = true;
  navigation.wantsPassthrough.value = false;
  void quietly(
    navigator
      .xr!.isSessionSupported('immersive-ar')
      .then((isSupported) => (navigation.hasPassthrough.value = isSupported)),
  );
  try {
    // Passthrough costs every frame something, so it gets a session of its own once it is asked for.
    const kept = await stay(parts, 'immersive-vr', undefined);
    if (!navigation.wantsPassthrough.value) return;
    await stay(parts, 'immersive-ar', kept).catch(async (error: unknown) => {
      navigation.wantsPassthrough.value = false;
      navigation.hasPassthrough.value = false;
      notify({ tone: 'error', text: `Passthrough could not start: ${messageOf(error)}` });
      await stay(parts, 'immersive-vr', kept);
    });
  } finally {
    navigation.isWalking.value = false;
  }
}

/** One session, from its start to its end. */
async function stay(
  { session, display, theme, headset }: VisitParts,
  mode: SessionMode,
  kept: Kept | undefined,
): Promise<Kept | undefined> {
  const renderer = display.renderer.value;
  if (!renderer) throw new Error('the 3D view is not running');
  const xr = new WebXRSessionManager(renderer.scene);
  const camera = new WebXRCamera('headset', renderer.scene, xr);
  camera.minZ = NEAR;
  camera.maxZ = FAR;
  camera.compensateOnFirstFrame = false;
  const ended = new Promise((resolve) => xr.onXRSessionEnded.addOnce(resolve));
  const stops: (() => void)[] = [];
  try {
    await startSession(renderer, xr, mode);
    stops.push(
      effect(() => {
        const review = session.current.value;
        if (!review || display.renderer.value !== renderer) return void xr.exitXRAsync();
        const current = untracked(
          () => new Headset({ renderer, xr, camera, review, theme, notice: session.notice, kept }),
        );
        headset.value = current;
        return () => {
          kept = current.kept ?? kept;
          current.dispose();
        };
      }),
      session.navigation.wantsPassthrough.subscribe(
        (isWanted) => isWanted && mode === 'immersive-vr' && void xr.exitXRAsync(),
      ),
    );
    renderer.scene.activeCamera = camera;
    renderer.isSeeThrough = mode === 'immersive-ar';
    renderer.setImmersed(true);
    xr.runXRRenderLoop();
    await ended;
  } finally {
    for (const stop of stops) stop();
    headset.value = undefined;
    renderer.isSeeThrough = false;
    renderer.setImmersed(false);
    camera.dispose();
    xr.dispose();
  }
  return kept;
}
