import { computed, signal } from '@preact/signals-core';
import { pointOutOf } from '../../../geometry/math/axes';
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
import { canMove, lockAmong } from '../../../review/edits/editability';
import { elementTarget, type TargetChoices } from './element-target';

/** The gizmo on the selection, or on what it is pinned to, with this person's choices for it. */
export class Gizmo {
  readonly mode = signal<GizmoMode>('translate');
  readonly space = signal<TargetChoices['space']>('world');
  readonly pivot = signal<'centre' | 'origins' | 'point'>('centre');
  /** `selected` shows it on the selection in its own tools, and `always` in every tool. */
  readonly shown = signal<'selected' | 'always' | 'never'>('selected');
  /** While it is pinned it stays on these, in every tool, whatever is selected. */
  readonly pinned = signal<readonly Element[] | undefined>(undefined);
  /** Kept as it lies on the unedited element, so that it goes along with every edit and undo. */
  private readonly picked = signal<{ on: Element; at: Vec3 } | undefined>(undefined);

  /** What it would act on, if none of that is locked. */
  readonly elements = computed(() => {
    const sceneState = this.workspace.scene.committed.value;
    return (this.pinned.value ?? this.workspace.selection.elements.value).filter(
      (element) =>
        element.role === 'physical' && canMove(sceneState.revision, element) && sceneState.isVisible(element),
    );
  });

  readonly lock = computed(() =>
    lockAmong(
      this.workspace.review.records.value,
      this.workspace.scene.committed.value.revision,
      this.elements.value,
    ),
  );

  readonly waitsForPivot = computed(
    () => this.pivot.value === 'point' && this.elements.value.length > 0 && !this.pickedPoint.value,
  );

  readonly target = computed((): GizmoTarget | undefined => {
    const { committed, showsBefore } = this.workspace.scene;
    if (this.lock.value || showsBefore.value || this.waitsForPivot.value) return undefined;
    const pivot = this.pivot.value === 'point' ? (this.pickedPoint.value ?? 'centre') : this.pivot.value;
    return elementTarget(committed.value, this.elements.value, {
      mode: this.mode.value,
      space: this.space.value,
      pivot,
    });
  });

  private readonly pickedPoint = computed(() => {
    const picked = this.picked.value;
    if (!picked || !this.elements.value.includes(picked.on)) return undefined;
    return pointOutOf(this.workspace.scene.committed.value.revision.transformOf(picked.on), picked.at);
  });

  constructor(private readonly workspace: Workspace) {}

  /** @param isOwnTool whether one of the gizmo's own tools is in use */
  handles(isOwnTool: boolean): Handle[] {
    const isShown =
      this.shown.value !== 'never' && (isOwnTool || this.shown.value === 'always' || this.pinned.value);
    const target = isShown && this.target.value;
    return target ? gizmoHandles(this.mode.value, target, this.workspace.navigation.viewer.value) : [];
  }

  /** Choosing a picked point, even for a second time, asks for it. */
  usePivot(pivot: Gizmo['pivot']['value']): void {
    this.picked.value = undefined;
    this.pivot.value = pivot;
  }

  pickPivot(point: Vec3): void {
    const [on] = this.elements.value;
    const { revision } = this.workspace.scene.committed.value;
    if (on) this.picked.value = { on, at: pointOutOf(invert(revision.transformOf(on)), point) };
  }

  togglePin(): void {
    this.pinned.value = this.pinned.value ? undefined : this.elements.value;
  }
}

export const gizmoOf = oncePerReview(({ workspace }) => new Gizmo(workspace));
