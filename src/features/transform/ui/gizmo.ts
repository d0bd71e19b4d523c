import { computed, signal } from '@preact/signals-core';
import { pointFromLocal } from '../../../geometry/math/axes';
import { invert } from '../../../geometry/math/transform';
import type { Vec3 } from '../../../geometry/math/vector';
import {
  gizmoHandles,
  type GizmoMode,
  type GizmoTarget,
} from '../../../interaction/manipulation/gizmo-handles';
import type { Handle } from '../../../interaction/manipulation/handle';
import type { Workspace } from '../../../interaction/workspace';
import type { Element } from '../../../model/element';
import { oncePerReview } from '../../../registry/feature-context';
import { canMove, findLocked } from '../../../review/edits/editability';
import { elementTarget, type GizmoOptions } from './element-target';

type PivotChoice = 'centre' | 'origins' | 'point';

/** The gizmo on the selection, or on what it is pinned to, with this person's options for it. */
export class Gizmo {
  readonly mode = signal<GizmoMode>('translate');
  readonly orientation = signal<GizmoOptions['orientation']>('world');
  readonly pivot = signal<PivotChoice>('centre');
  /** `selected` shows the gizmo in its own tools, and `always` in every tool. */
  readonly display = signal<'selected' | 'always' | 'never'>('selected');
  /** A pinned gizmo stays on these elements in every tool, whatever is selected. */
  readonly pinned = signal<readonly Element[] | undefined>(undefined);
  /** The picked pivot is stored as it lies on the unedited element, so that it follows every edit and undo. */
  private readonly pivotAnchor = signal<{ element: Element; point: Vec3 } | undefined>(undefined);

  /** The elements that the gizmo acts on, unless one of them is locked. */
  readonly elements = computed(() => {
    const sceneState = this.workspace.scene.committed.value;
    const candidates = this.pinned.value ?? this.workspace.selection.elements.value;
    return candidates.filter(
      (element) =>
        element.role === 'physical' && canMove(sceneState.revision, element) && sceneState.isVisible(element),
    );
  });

  /** A locked element that an edit would move. */
  readonly lockedElement = computed(() => {
    const { review, scene } = this.workspace;
    return findLocked(review.records.value, scene.committed.value.revision, this.elements.value);
  });

  readonly waitsForPivot = computed(
    () => this.pivot.value === 'point' && this.elements.value.length > 0 && !this.pickedPivot.value,
  );

  readonly target = computed((): GizmoTarget | undefined => {
    const { committed, showsBefore } = this.workspace.scene;
    if (this.lockedElement.value || showsBefore.value || this.waitsForPivot.value) return undefined;
    const pivot = this.pivot.value === 'point' ? (this.pickedPivot.value ?? 'centre') : this.pivot.value;
    return elementTarget(committed.value, this.elements.value, {
      mode: this.mode.value,
      orientation: this.orientation.value,
      pivot,
    });
  });

  private readonly pickedPivot = computed(() => {
    const anchor = this.pivotAnchor.value;
    if (!anchor || !this.elements.value.includes(anchor.element)) return undefined;
    const { revision } = this.workspace.scene.committed.value;
    return pointFromLocal(revision.transformOf(anchor.element), anchor.point);
  });

  constructor(private readonly workspace: Pick<Workspace, 'review' | 'scene' | 'selection' | 'navigation'>) {}

  /** @param isOwnTool whether one of the gizmo's own tools is in use */
  handles(isOwnTool: boolean): Handle[] {
    const display = this.display.value;
    if (display === 'never') return [];
    const isShown = isOwnTool || display === 'always' || this.pinned.value !== undefined;
    const target = isShown ? this.target.value : undefined;
    return target ? gizmoHandles(this.mode.value, target, this.workspace.navigation.viewer.value) : [];
  }

  /** Choosing `point` asks for a new point, even if one was picked before. */
  usePivot(pivot: PivotChoice): void {
    this.pivotAnchor.value = undefined;
    this.pivot.value = pivot;
  }

  pickPivot(point: Vec3): void {
    const [element] = this.elements.value;
    if (!element) return;
    const transform = this.workspace.scene.committed.value.revision.transformOf(element);
    this.pivotAnchor.value = { element, point: pointFromLocal(invert(transform), point) };
  }

  togglePin(): void {
    this.pinned.value = this.pinned.value ? undefined : this.elements.value;
  }
}

export const gizmoOf = oncePerReview(({ workspace }) => new Gizmo(workspace));
