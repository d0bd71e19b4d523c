import { effect, untracked } from '@preact/signals-core';
import type { Model, Plugin, Viewer } from '../api/api';
import { elementsWith, viewerOf } from '../api/viewer';
import { REVIEW_REGISTRY } from '../features';
import { itemAt } from '../geometry/math/lists';
import type { Vec3 } from '../geometry/math/vector';
import type { DragEvent } from '../interaction/manipulation/drag';
import type { Channel } from '../interaction/manipulation/handle';
import type { Motion } from '../interaction/manipulation/motion';
import type { HighlightStyle } from '../interaction/selection/highlights';
import type { Combination, SelectionChange, SelectionReason } from '../interaction/selection/selection';
import type { Element } from '../model/element';
import {
  exportReviewFile,
  openReviewFile,
  readReviewFile,
  reviewFileOf,
  writeReviewFile,
} from '../review/storage/review-file';
import type { Display } from './display';
import { fromFile, fromUrl } from './loading/model-requests';
import type { OpenReview } from './open-review';
import { readBlobNow } from './storage/read-blob-now';
import type { Session } from './session';

type Ids = readonly string[];
/** Calling this function ends the listening. */
type Stop = () => void;

interface SelectionEvent {
  readonly ids: Ids;
  readonly added: Ids;
  readonly removed: Ids;
  readonly reason: SelectionReason;
}

interface ScriptDragEvent {
  readonly type: DragEvent['type'];
  readonly handle: string;
  readonly channel: Channel;
  readonly start: Vec3;
  readonly total: Motion;
  readonly latest: Motion;
  readonly clashes: Ids;
}

/** `window.sitewalk`. People script against this, so nothing in it may be renamed or removed. */
export interface ScriptApi {
  /** Resolves when the models are fully shown. Rejects if none could be opened, or WebGL does not work. */
  readonly ready: Promise<void>;
  /** Runs one command as one undo step. Throws, and changes nothing, if it is refused. */
  run(command: unknown): void;
  /** The first model's bytes, with the review written in. */
  exportIfc(): Promise<Uint8Array>;
  /** Draw calls and triangles are those of the latest frame. */
  stats(): { elements: number; drawCalls: number; triangles: number };
  /** Opens addresses or files in place of what is open, and resolves as `ready` does. */
  open(models: readonly (string | File)[]): Promise<void>;
  readonly models: readonly Model[];
  readonly viewer: Viewer;
  use(plugin: Plugin): Stop;
  saveReview(): string;
  /** Gives the same as `saveReview`, but lets the page go on while pictures are fetched. */
  exportReview(): Promise<string>;
  openReview(text: string): void;
  onDrag(listener: (event: ScriptDragEvent) => void): Stop;
  readonly selection: {
    get(): Ids;
    set(ids: Ids, how?: Combination): void;
    onChange(listener: (event: SelectionEvent) => void): Stop;
    /** False vetoes a change, and a list takes the place of what would be selected. */
    guard(guard: (event: SelectionEvent) => boolean | Ids | undefined): Stop;
  };
  readonly highlights: {
    define(name: string, style: HighlightStyle): void;
    get(name: string): Ids;
    set(name: string, ids: Ids): void;
  };
}

declare global {
  interface Window {
    sitewalk: ScriptApi;
  }
}

const idsOf = (elements: Iterable<Element>) => [...elements].map(({ id }) => id);

const eventFor = ({ elements, added, removed, reason }: SelectionChange): SelectionEvent => ({
  ids: idsOf(elements),
  added: idsOf(added),
  removed: idsOf(removed),
  reason,
});

export function createScriptApi(session: Session, display: Display): ScriptApi {
  const review = (): OpenReview => {
    if (!session.current.value) throw new Error('No model is open. Wait for sitewalk.ready.');
    return session.current.value;
  };
  const elementsOf = (ids: Ids) => elementsWith(review().workspace, ids);
  const ready = () =>
    session.opening
      .then(() => session.current.value?.workspace.scene.recuts.done)
      .then(() => display.shown());
  /** Starts a listener again in each review that is opened. */
  const inEveryReview = (listen: (open: OpenReview) => Stop): Stop =>
    effect(() => {
      const open = session.current.value;
      return open && untracked(() => listen(open));
    });

  return {
    get ready() {
      return ready();
    },
    run: (command) => void review().workspace.review.run(command),
    async exportIfc() {
      await session.opening;
      return review().exportModel(itemAt(review().workspace.models, 0), 'ifc');
    },
    stats() {
      const models = session.current.value?.workspace.models ?? [];
      const elements = models.reduce((sum, model) => sum + model.solids.length, 0);
      return { elements, drawCalls: 0, triangles: 0, ...display.renderer.value?.lastFrame };
    },
    open(models) {
      session.open(
        models.map((model) =>
          typeof model === 'string' ? fromUrl(model, ['model', model]) : fromFile(model),
        ),
      );
      return ready();
    },
    get models() {
      return session.current.value?.scripted ?? [];
    },
    viewer: viewerOf(() => review().workspace),
    use: (plugin) => session.plugins.use(plugin),
    saveReview() {
      const { workspace } = review();
      return writeReviewFile(workspace.review, {
        read: (sha256) => readBlobNow(workspace.review.document.blobs, sha256),
        warn: (remark) => workspace.notify(`The review was saved. ${remark}`),
      });
    },
    async exportReview() {
      const { review: open, notify } = review().workspace;
      const { text, remark } = await exportReviewFile(reviewFileOf(open), open.document);
      if (remark) notify(`The review was saved. ${remark}`);
      return text;
    },
    openReview: (text) => openReviewFile(review().workspace.review, readReviewFile(text, REVIEW_REGISTRY)),
    onDrag: (listener) =>
      inEveryReview(({ toolbox }) =>
        toolbox.dragger.events.listen(({ type, drag: { handle, channel, start, total, latest, clashes } }) =>
          listener(
            structuredClone({
              type,
              handle: handle.id,
              channel,
              start,
              total,
              latest,
              clashes: idsOf(clashes.elements),
            }),
          ),
        ),
      ),
    selection: {
      get: () => idsOf(review().workspace.selection.elements.value),
      set: (ids, how) => review().workspace.selection.change(elementsOf(ids), 'script', how),
      onChange: (listener) =>
        inEveryReview(({ workspace }) =>
          workspace.selection.changes.listen((change) => listener(eventFor(change))),
        ),
      guard: (guard) =>
        inEveryReview(({ workspace }) =>
          workspace.selection.guard((change) => {
            const verdict = guard(eventFor(change));
            if (typeof verdict === 'object') return elementsOf(verdict);
            return verdict === false ? false : undefined;
          }),
        ),
    },
    highlights: {
      define: (name, style) => review().workspace.elementStyles.highlights.define(name, style),
      get: (name) => idsOf(review().workspace.elementStyles.highlights.elementsOf(name)),
      set: (name, ids) => review().workspace.elementStyles.highlights.set(name, elementsOf(ids)),
    },
  };
}
