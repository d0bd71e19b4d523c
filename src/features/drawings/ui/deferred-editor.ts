import { Deferred } from '../../../registry/deferred';
import { oncePerReview } from '../../../registry/feature-context';
import type { Projector } from '../projection/projected-view';

declare module '../../../registry/platform' {
  interface Platform {
    /** Projects hidden lines off the main thread. */
    readonly projector: {
      readonly project: Projector;
      /** Starts the worker, so that it has loaded when the first job comes. */
      prepare(): void;
    };
  }
}

/** The editor is large, so its code is fetched when one of its panels is first looked at. */
export const deferredEditorOf = oncePerReview(
  (context) =>
    new Deferred('Drawings', context.platform, async () => {
      const { startEditor } = await import('./editor/editor-ui');
      return startEditor(context, context.platform.projector.project);
    }),
);
