import { signal } from '@preact/signals-core';
import type { Workspace } from '../../../../interaction/workspace';
import type { SceneState } from '../../../../review/scene/scene-state';
import { type ProjectedView, type Projector, projectView } from '../../projection/projected-view';
import type { Drawing } from '../../records';

const keyOf = ({ origin, normal, right, width, height, depth }: Drawing) =>
  [origin, normal, right, width, height, depth].join();

/** The latest survey of each drawing. They are made one at a time, and are no part of the review. */
export class ProjectionCache {
  /** Of the one that is being made. */
  readonly progress = signal<{ readonly name: string; readonly fraction: number } | undefined>(undefined);
  private readonly made = signal<
    ReadonlyMap<string, { key: string; projectedView: ProjectedView; of: SceneState }>
  >(new Map());
  private readonly tried = new Map<string, string>();
  private queue: Promise<unknown> = Promise.resolve();
  private underWay = new AbortController();

  constructor(
    private readonly workspace: Workspace,
    readonly project: Projector,
  ) {}

  /** Undefined until there is one for the frame as it is now. */
  of(drawing: Drawing): ProjectedView | undefined {
    const made = this.made.value.get(drawing.id);
    return made?.key === keyOf(drawing) ? made.projectedView : undefined;
  }

  isCurrent(drawing: Drawing): boolean {
    const then = this.made.value.get(drawing.id)?.of;
    const now = this.workspace.scene.committed.value;
    return this.of(drawing) !== undefined && then?.revision === now.revision && then.showsSameAs(now);
  }

  /** Whether nothing has asked for this frame yet. One that was cancelled is not started again by itself. */
  isUntried(drawing: Drawing): boolean {
    return this.tried.get(drawing.id) !== keyOf(drawing);
  }

  update(drawing: Drawing): Promise<ProjectedView> {
    const { workspace } = this;
    const { signal: stop } = this.underWay;
    this.tried.set(drawing.id, keyOf(drawing));
    const make = async () => {
      stop.throwIfAborted();
      if (this.isCurrent(drawing)) return this.of(drawing)!;
      const report = (fraction: number) =>
        void (stop.aborted || (this.progress.value = { name: drawing.name, fraction }));
      try {
        report(0);
        await workspace.scene.recuts.done;
        const of = workspace.scene.committed.value;
        const result = await projectView(of, drawing, this.project, report, stop);
        this.made.value = new Map(this.made.value).set(drawing.id, {
          key: keyOf(drawing),
          projectedView: result,
          of,
        });
        return result;
      } finally {
        this.progress.value = undefined;
      }
    };
    return (this.queue = this.queue.then(make, make));
  }

  cancel(): void {
    this.underWay.abort(new Error('it was cancelled'));
    this.underWay = new AbortController();
  }
}
