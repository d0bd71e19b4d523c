import { WebXRCamera } from '@babylonjs/core/XR/webXRCamera';
import { WebXRSessionManager } from '@babylonjs/core/XR/webXRSessionManager';
import { effect, untracked, type ReadonlySignal, type Signal } from '@preact/signals-core';
import type { Display } from '../src/browser/display';
import type { Session } from '../src/browser/session';
import type { Theme } from '../src/panels/theme';
import { Headset } from './headset';
import { FAR, NEAR, startSession } from './start-session';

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
export async function visit({ session, display, theme, headset }: VisitParts): Promise<void> {
  const stage = display.stage.value;
  if (!stage) throw new Error('the 3D view is not running');
  const xr = new WebXRSessionManager(stage.scene);
  const camera = new WebXRCamera('headset', stage.scene, xr);
  [camera.minZ, camera.maxZ, camera.compensateOnFirstFrame] = [NEAR, FAR, false];
  const ended = new Promise((resolve) => xr.onXRSessionEnded.addOnce(resolve));
  let stopFollowing: (() => void) | undefined;
  try {
    await startSession(stage, xr);
    let lastPlace: Headset['place'];
    stopFollowing = effect(() => {
      const review = session.current.value;
      if (!review || display.stage.value !== stage) return void xr.exitXRAsync();
      const current = untracked(
        () => new Headset({ stage, xr, camera, review, theme, notice: session.notice, lastPlace }),
      );
      headset.value = current;
      return () => {
        lastPlace = current.place;
        current.dispose();
      };
    });
    stage.scene.activeCamera = camera;
    stage.setImmersed(true);
    xr.runXRRenderLoop();
    await ended;
  } finally {
    stopFollowing?.();
    headset.value = undefined;
    stage.setImmersed(false);
    camera.dispose();
    xr.dispose();
  }
}
