import { computed, signal } from '@preact/signals-core';
import {
  type ClosestApproach,
  closestApproachToPoint,
  closestApproachToSegment,
  toleranceAt,
} from '../../../geometry/math/ray';
import type { Pointer } from '../../../interaction/pointer';
import { hasLineOfSight } from '../../../interaction/raycast';
import type { Workspace } from '../../../interaction/workspace';
import { oncePerReview } from '../../../registry/feature-context';
import type { Records } from '../../../review/records';
import type { SceneState } from '../../../review/scene/scene-state';
import { type Markup, markupsIn } from '../markup';

/** Which markups this person sees, and which one they have chosen. */
export class MarkupState {
  readonly all = computed(() =>
    this.markupsOf(this.workspace.review.records.value, this.workspace.scene.committed.value),
  );
  readonly isShown = signal(true);
  /** The id of the markup whose points can be dragged. */
  readonly chosenId = signal<string | undefined>(undefined);
  /** What is drawn, with the previews of drags. */
  readonly drawn = computed(() =>
    this.isShown.value
      ? this.markupsOf(this.workspace.review.shown.value, this.workspace.scene.shown.value)
      : [],
  );

  constructor(private readonly workspace: Pick<Workspace, 'review' | 'scene'>) {}

  get chosen(): Markup | undefined {
    const id = this.chosenId.value;
    return id === undefined ? undefined : this.all.value.find(({ record }) => record.id === id);
  }

  /** Finds the newest markup that is pointed at and in sight. */
  under({ ray, tolerance }: Pointer, sceneState: SceneState): Markup | undefined {
    if (!this.isShown.value) return undefined;
    const isHit = ({ gap, along, point }: ClosestApproach) =>
      gap <= 0.7 * toleranceAt(tolerance, along) && hasLineOfSight(sceneState, ray.origin, point);
    return this.all.value.findLast(
      ({ points, segments }) =>
        points.some((point) => isHit(closestApproachToPoint(ray, point))) ||
        segments.some((segment) => isHit(closestApproachToSegment(ray, segment))),
    );
  }

  private markupsOf(records: Records, { revision }: SceneState): Markup[] {
    return markupsIn(records, revision, this.workspace.review.registry.definitions);
  }
}

export const markupStateOf = oncePerReview(({ workspace }) => new MarkupState(workspace));
