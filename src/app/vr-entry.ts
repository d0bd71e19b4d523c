import { signal } from '@preact/signals-core';
import { messageOf } from '../ifc/input-error';
import { Emitter } from '../interaction/emitter';
import type { Notice } from '../ui/notice';

export interface VrLauncher {
  /** Enters VR, and resolves when the person has left it. */
  enter(): Promise<void>;
}

/** Knows whether VR can be entered, and why not. The headset's code loads only where it can. */
export class VrEntry {
  /** Says why VR cannot be entered. It is undefined when VR is available. */
  readonly obstacle = signal<string | undefined>('Looking for a headset…');
  readonly isImmersed = signal(false);
  /** Says why a session was refused, or broke off. */
  readonly failures = new Emitter<string>();
  private launcher: Promise<VrLauncher> | undefined;

  constructor(
    private readonly loadXr: () => Promise<VrLauncher>,
    private readonly notify: (notice: Notice) => void,
  ) {}

  async watch(): Promise<void> {
    const check = async () => {
      this.obstacle.value = await findObstacle();
      // A browser grants a session only shortly after a click, so the code must be there by then.
      if (!this.obstacle.value) this.loadLauncher().catch(() => undefined);
    };
    navigator.xr?.addEventListener('devicechange', () => void check());
    await check();
  }

  async enter(): Promise<void> {
    if (this.isImmersed.value) return;
    this.isImmersed.value = true;
    try {
      const launcher = await this.loadLauncher();
      await launcher.enter();
    } catch (error) {
      const text = `VR stopped: ${messageOf(error)}`;
      this.notify({ tone: 'error', text });
      this.failures.emit(text);
    } finally {
      this.isImmersed.value = false;
    }
  }

  /** Loads it once, but tries again after a failure. */
  private loadLauncher(): Promise<VrLauncher> {
    this.launcher ??= this.loadXr().catch((error: unknown) => {
      this.launcher = undefined;
      throw error;
    });
    return this.launcher;
  }
}

async function findObstacle(): Promise<string | undefined> {
  if (!isSecureContext) return 'VR needs a secure address: https, or localhost.';
  if (!navigator.xr) return 'This browser has no WebXR. Open this page in the headset’s own browser.';
  try {
    const isSupported = await navigator.xr.isSessionSupported('immersive-vr');
    return isSupported
      ? undefined
      : 'No headset was found. Connect one, or open this page in the headset’s own browser.';
  } catch {
    return 'The page that holds this one does not allow VR.';
  }
}
