import type { Display } from './display';
import type { OpenReview } from './open-review';
import type { Session } from './session';

/** `window.sitewalk`. People script against this, so nothing in it may be renamed or removed. */
export interface ScriptApi {
  /** Resolves when the models are fully shown. Rejects if none could be opened. */
  readonly ready: Promise<void>;
  /** Runs one command as one undo step. Throws, and changes nothing, if it is refused. */
  run(command: unknown): void;
  /** The first model's bytes, with the review written in. */
  exportIfc(): Promise<Uint8Array>;
  /** Draw calls and triangles are those of the latest frame. */
  stats(): { elements: number; drawCalls: number; triangles: number };
}

declare global {
  interface Window {
    sitewalk: ScriptApi;
  }
}

export function createScriptApi(session: Session, display: Display): ScriptApi {
  const review = (): OpenReview => {
    if (!session.current.value) throw new Error('No model is open. Wait for sitewalk.ready.');
    return session.current.value;
  };
  return {
    get ready() {
      return session.opening.then(() => display.settled());
    },
    run: (command) => review().workspace.review.run(command),
    async exportIfc() {
      await session.opening;
      return review().exportIfc(review().workspace.models[0]!);
    },
    stats() {
      const models = session.current.value?.workspace.models ?? [];
      const elements = models.reduce((sum, model) => sum + model.solids.length, 0);
      return { elements, drawCalls: 0, triangles: 0, ...display.stage.value?.lastFrame };
    },
  };
}
