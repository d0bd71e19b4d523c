import { WebXRCamera } from '@babylonjs/core/XR/webXRCamera';
import { WebXRSessionManager } from '@babylonjs/core/XR/webXRSessionManager';
import { effect, type ReadonlySignal, type Signal, untracked } from '@preact/signals-core';
import type { Display } from '../../src/app/display';
import type { Session } from '../../src/app/session';
import { messageOf } from '../../src/ifc/input-error';
import { markHandled } from '../../src/ifc/mark-handled';
import type { Renderer } from '../../src/renderer/renderer';
import type { Theme } from '../../src/ui/theme';
import { Headset, type HeadsetSnapshot } from '../headset';
import { DEPTH_FAR, DEPTH_NEAR, type SessionMode, startSession } from './start-session';

export interface EnterXrOptions {
  /** The page's session, which outlasts every WebXR session. */
  readonly session: Session;
  readonly display: Display;
  readonly theme: ReadonlySignal<Theme>;
  /** It holds a headset while the person is in VR. */
  readonly headset: Signal<Headset | undefined>;
}

/**
 * Enters VR, and resolves when the person has left it. Babylon's default XR experience is not used:
 * it picks meshes, has one active controller, and fetches from other hosts.
 */
export async function enterXr(options: EnterXrOptions): Promise<void> {
  const { navigation } = options.session;
  navigation.isWalking.value = true;
  navigation.wantsPassthrough.value = false;
  void markHandled(detectPassthrough(options.session));
  try {
    // Passthrough costs every frame something, so it gets a session of its own once it is asked for.
    const snapshot = await runXrSession(options, 'immersive-vr', undefined);
    if (navigation.wantsPassthrough.value) await runPassthroughSession(options, snapshot);
  } finally {
    navigation.isWalking.value = false;
  }
}

async function detectPassthrough({ navigation }: Pick<Session, 'navigation'>): Promise<void> {
  if (navigator.xr) navigation.hasPassthrough.value = await navigator.xr.isSessionSupported('immersive-ar');
}

/** Goes back to plain VR if passthrough fails. */
async function runPassthroughSession(
  options: EnterXrOptions,
  previous: HeadsetSnapshot | undefined,
): Promise<void> {
  const { navigation, notify } = options.session;
  try {
    await runXrSession(options, 'immersive-ar', previous);
  } catch (error) {
    navigation.wantsPassthrough.value = false;
    navigation.hasPassthrough.value = false;
    notify({ tone: 'error', text: `Passthrough could not start: ${messageOf(error)}` });
    await runXrSession(options, 'immersive-vr', previous);
  }
}

/** Runs one WebXR session from its start to its end, and gives the state that the next one starts from. */
async function runXrSession(
  { session, display, theme, headset }: EnterXrOptions,
  mode: SessionMode,
  previous: HeadsetSnapshot | undefined,
): Promise<HeadsetSnapshot | undefined> {
  const renderer = display.renderer.value;
  if (!renderer) throw new Error('the 3D view is not running');
  const xr = new WebXRSessionManager(renderer.scene);
  const camera = createCamera(renderer, xr);
  const ended = new Promise((resolve) => xr.onXRSessionEnded.addOnce(resolve));
  let snapshot = previous;

  const createHeadsetForEachReview = () =>
    effect(() => {
      const review = session.current.value;
      if (!review || display.renderer.value !== renderer) {
        void xr.exitXRAsync();
        return;
      }
      const current = untracked(
        () =>
          new Headset({ renderer, xr, camera, review, theme, notice: session.notice, previous: snapshot }),
      );
      headset.value = current;
      return () => {
        snapshot = current.snapshot() ?? snapshot;
        current.dispose();
      };
    });
  const endWhenPassthroughIsWanted = () =>
    session.navigation.wantsPassthrough.subscribe((isWanted) => {
      if (isWanted && mode === 'immersive-vr') void xr.exitXRAsync();
    });

  const unsubscribes: (() => void)[] = [];
  try {
    await startSession(renderer, xr, mode);
    unsubscribes.push(createHeadsetForEachReview(), endWhenPassthroughIsWanted());
    renderer.scene.activeCamera = camera;
    renderer.hasPassthrough = mode === 'immersive-ar';
    renderer.setImmersed(true);
    xr.runXRRenderLoop();
    await ended;
  } finally {
    for (const unsubscribe of unsubscribes) unsubscribe();
    headset.value = undefined;
    renderer.hasPassthrough = false;
    renderer.setImmersed(false);
    camera.dispose();
    xr.dispose();
  }
  return snapshot;
}

function createCamera(renderer: Renderer, xr: WebXRSessionManager): WebXRCamera {
  const camera = new WebXRCamera('headset', renderer.scene, xr);
  camera.minZ = DEPTH_NEAR;
  camera.maxZ = DEPTH_FAR;
  camera.compensateOnFirstFrame = false;
  return camera;
}
