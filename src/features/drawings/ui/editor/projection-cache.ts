import { signal } from '@preact/signals-core';
import type { Workspace } from '../../../../interaction/workspace';
import type { SceneState } from '../../../../review/scene/scene-state';
import { type ProjectedView, type Projector, projectView } from '../../projection/projected-view';
import type { Drawing } from '../../records';
import type { ViewVolume } from '../../view-volume';

interface CachedView {
  readonly volumeKey: string;
  readonly projectedView: ProjectedView;
  /** The scene state that the view was projected from. */
  readonly sceneState: SceneState;
}

const volumeKeyOf = ({ origin, normal, right, width, height, depth }: ViewVolume): string =>
  [origin, normal, right, width, height, depth].join();

/** The latest projected view of each drawing. They are made one at a time, and are no part of the review. */
export class ProjectionCache {
  /** The progress of the view that is being made, with its drawing's name. */
  readonly progress = signal<{ readonly name: string; readonly fraction: number } | undefined>(undefined);
  private readonly viewsByDrawingId = signal<ReadonlyMap<string, CachedView>>(new Map());
  /** For each drawing's id, the key of the volume that was last asked for. */
  private readonly requestedKeys = new Map<string, string>();
  private queue: Promise<unknown> = Promise.resolve();
  private cancellation = new AbortController();

  constructor(
    private readonly scene: Workspace['scene'],
    readonly project: Projector,
  ) {}

  /** Returns undefined until there is a view of the drawing's volume as it is now. The view may be out of date. */
  of(drawing: Drawing): ProjectedView | undefined {
    return this.cached(drawing)?.projectedView;
  }

  isCurrent(drawing: Drawing): boolean {
    return this.currentView(drawing) !== undefined;
  }

  /** A cancelled projection counts as requested, so that it is not started again by itself. */
  wasRequested(drawing: Drawing): boolean {
    return this.requestedKeys.get(drawing.id) === volumeKeyOf(drawing);
  }

  /** Gives a view that is up to date, after the projections that were asked for earlier. */
  update(drawing: Drawing): Promise<ProjectedView> {
    const abortSignal = this.cancellation.signal;
    this.requestedKeys.set(drawing.id, volumeKeyOf(drawing));
    const run = () => this.projectIfStale(drawing, abortSignal);
    const updating = this.queue.then(run, run);
    this.queue = updating;
    return updating;
  }

  /** Stops the projection that is under way, and those that are waiting. */
  cancel(): void {
    this.cancellation.abort(new Error('it was cancelled'));
    this.cancellation = new AbortController();
  }

  private cached(drawing: Drawing): CachedView | undefined {
    const cached = this.viewsByDrawingId.value.get(drawing.id);
    return cached?.volumeKey === volumeKeyOf(drawing) ? cached : undefined;
  }

  private currentView(drawing: Drawing): ProjectedView | undefined {
    const cached = this.cached(drawing);
    const now = this.scene.committed.value;
    const isCurrent = cached?.sceneState.revision === now.revision && cached.sceneState.showsSameAs(now);
    return isCurrent ? cached.projectedView : undefined;
  }

  private async projectIfStale(drawing: Drawing, abortSignal: AbortSignal): Promise<ProjectedView> {
    abortSignal.throwIfAborted();
    const current = this.currentView(drawing);
    if (current) return current;
    const report = (fraction: number) => {
      if (!abortSignal.aborted) this.progress.value = { name: drawing.name, fraction };
    };
    try {
      report(0);
      await this.scene.recuts.done;
      const sceneState = this.scene.committed.value;
      const projectedView = await projectView(sceneState, drawing, this.project, report, abortSignal);
      const cached = { volumeKey: volumeKeyOf(drawing), projectedView, sceneState };
      this.viewsByDrawingId.value = new Map(this.viewsByDrawingId.value).set(drawing.id, cached);
      return projectedView;
    } finally {
      this.progress.value = undefined;
    }
  }
}
