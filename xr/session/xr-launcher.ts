import { effect, type ReadonlySignal, type Signal, untracked } from '@preact/signals-core';
import type { Display } from '../../src/app/display';
import type { Session } from '../../src/app/session';
import { messageOf } from '../../src/ifc/input-error';
import { markHandled } from '../../src/ifc/mark-handled';
import type { Renderer } from '../../src/renderer/renderer';
import type { Theme } from '../../src/ui/theme';
import { Headset, type HeadsetSnapshot } from '../headset';
import { FrameLoop } from './frame-loop';
import { offersMultiview } from './multiview-buffer';
import { ShaderLinker } from './shader-linker';
import { type ImmersiveSession, type SessionMode, startSession } from './start-session';

export interface XrLauncherOptions {
  /** The page's session, which outlasts every WebXR session. */
  readonly session: Session;
  readonly display: Display;
  readonly theme: ReadonlySignal<Theme>;
  /** It holds a headset while the person is in VR. */
  readonly headset: Signal<Headset | undefined>;
}

/** Takes a person into VR, and from one WebXR session to the next. It is made only where there is a headset. */
export class XrLauncher {
  /** What the next session starts from. It is kept only until the person leaves of their own accord. */
  private snapshot: HeadsetSnapshot | undefined;

  constructor(private readonly options: XrLauncherOptions) {
    effect(() => this.linkShadersOnceLoaded());
  }

  /** Resolves when the person has left VR. */
  async enter(): Promise<void> {
    const { navigation } = this.options.session;
    navigation.isWalking.value = (this.snapshot?.playArea.pose.scale ?? 1) === 1;
    navigation.wantsPassthrough.value = false;
    void markHandled(this.detectPassthrough());
    try {
      // Passthrough costs every frame something, so it gets a session of its own once it is asked for.
      let started = await this.start('immersive-vr');
      await this.run(started);
      while (navigation.wantsPassthrough.value && started.xr.mode === 'immersive-vr') {
        started = await this.startPassthrough();
        await this.run(started);
      }
      this.snapshot = undefined;
    } finally {
      navigation.isWalking.value = false;
    }
  }

  /** Most shaders are thus ready before the person enters. Returns the function that stops this. */
  private linkShadersOnceLoaded(): (() => void) | undefined {
    const { display, session } = this.options;
    const renderer = display.renderer.value;
    if (!renderer || !session.current.value?.workspace.scene.isLoaded.value) return undefined;
    // In VR, the frame loop links the rest.
    if (this.options.headset.value) return undefined;
    const linker = new ShaderLinker(renderer, offersMultiview(renderer.gpu));
    linker.linkInBackground();
    return () => linker.stop();
  }

  private async detectPassthrough(): Promise<void> {
    const isSupported = await navigator.xr?.isSessionSupported('immersive-ar');
    this.options.session.navigation.hasPassthrough.value = isSupported === true;
  }

  private async start(mode: SessionMode): Promise<StartedSession> {
    const renderer = this.options.display.renderer.value;
    if (!renderer) throw new Error('the 3D view is not running');
    return { renderer, xr: await startSession(renderer.gpu, mode) };
  }

  /** Goes back to plain VR if passthrough is refused. */
  private async startPassthrough(): Promise<StartedSession> {
    const { navigation, notify } = this.options.session;
    try {
      return await this.start('immersive-ar');
    } catch (error) {
      navigation.wantsPassthrough.value = false;
      const problem = `Passthrough could not start: ${messageOf(error).replace(/\.$/, '')}.`;
      notify({ tone: 'info', text: problem });
      // The press that allowed a request may be too long ago by now, and only the person can give another.
      return this.start('immersive-vr').catch(() => {
        throw new Error(`${problem} Press Enter VR to go on where you were.`);
      });
    }
  }

  /** Runs one WebXR session to its end. */
  private async run({ renderer, xr }: StartedSession): Promise<void> {
    const { session, headset } = this.options;
    const unsubscribes: (() => void)[] = [];
    try {
      unsubscribes.push(effect(() => this.showReview(renderer, xr)));
      unsubscribes.push(
        session.navigation.wantsPassthrough.subscribe((isWanted) => {
          if (isWanted && xr.mode === 'immersive-vr') xr.end();
        }),
      );
      renderer.hasPassthrough = xr.mode === 'immersive-ar' && xr.native.environmentBlendMode !== 'opaque';
      renderer.setImmersed(true);
      const loop = new FrameLoop(xr, renderer, headset);
      await xr.ended;
      if (loop.hasGivenUp)
        throw new Error('nothing could be drawn in the headset. Your review is unchanged.');
    } finally {
      xr.end();
      for (const unsubscribe of unsubscribes) unsubscribe();
      headset.value = undefined;
      xr.eyeBuffer.dispose();
      renderer.hasPassthrough = false;
      renderer.setImmersed(false);
    }
  }

  /** Makes a headset for the review that is open. Returns the function that takes it away. */
  private showReview(renderer: Renderer, xr: ImmersiveSession): (() => void) | undefined {
    const { session, display, theme, headset } = this.options;
    const review = session.current.value;
    if (!review || display.renderer.value !== renderer) {
      xr.end();
      return undefined;
    }
    const options = { renderer, xr, review, theme, notice: session.notice, previous: this.snapshot };
    const current = untracked(() => new Headset(options));
    headset.value = current;
    return () => {
      this.snapshot = current.snapshot() ?? this.snapshot;
      headset.value = undefined;
      current.dispose();
    };
  }
}

interface StartedSession {
  readonly renderer: Renderer;
  readonly xr: ImmersiveSession;
}
