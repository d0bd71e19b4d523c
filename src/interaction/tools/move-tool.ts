import { computed, signal } from '@preact/signals-core';
import { boxCentre, isEmptyBox, type Box } from '../../geometry/box';
import { dot, negate, subtract, UP, X_AXIS, Y_AXIS, ZERO, type Vec3 } from '../../geometry/vector';
import { canMove } from '../../review/changes';
import { keyOf } from '../../review/element-keys';
import type { Handle } from '../handle';
import { SelectTool } from './select-tool';

const GIZMO: Pick<Handle, 'id' | 'axes' | 'tint'>[] = [
  { id: 'arrow-x', axes: [X_AXIS], tint: 'x' },
  { id: 'arrow-y', axes: [Y_AXIS], tint: 'y' },
  { id: 'arrow-z', axes: [UP], tint: 'z' },
  { id: 'plane-yz', axes: [Y_AXIS, UP], tint: 'x' },
  { id: 'plane-xz', axes: [X_AXIS, UP], tint: 'y' },
  { id: 'plane-xy', axes: [X_AXIS, Y_AXIS], tint: 'z' },
];

const centreOf = (box: Box) => (isEmptyBox(box) ? undefined : boxCentre(box));

/** Selects as the select tool does, and puts a translate gizmo on the selection. */
export class MoveTool extends SelectTool {
  /** In metres; 0 for none. */
  readonly step = signal(0.05);
  private readonly targets = computed(() => {
    const { selection, committed } = this.workspace;
    return selection.elements.value.filter(
      (element) => canMove(element) && committed.value.isVisible(element),
    );
  });
  private readonly centre = computed(() =>
    centreOf(this.workspace.arrangement.value.boxAround(this.targets.value)),
  );
  /** The centre before any drag, so that an arrow never turns round in the hand. */
  private readonly start = computed(() =>
    centreOf(this.workspace.committed.value.boxAround(this.targets.value)),
  );
  /** The level arrows point to the viewer's side, so that from eye height one never lies behind the other. */
  private readonly flips = new Map(
    [X_AXIS, Y_AXIS].map((axis) => [
      axis,
      computed(() => dot(subtract(this.workspace.viewer.value.eye, this.start.value ?? ZERO), axis) < 0),
    ]),
  );

  override hint(): string {
    if (this.targets.value.length > 0) return 'Drag an arrow or a square to move the selection.';
    const hasSelection = this.workspace.selection.elements.value.length > 0;
    return hasSelection ? 'That cannot be moved. Pick a built element.' : 'Pick the element to move.';
  }

  override handles(): readonly Handle[] {
    const [targets, origin] = [this.targets.value, this.centre.value];
    if (!origin) return [];
    const facing = (axis: Vec3) => (this.flips.get(axis)?.value ? negate(axis) : axis);
    return GIZMO.map(({ id, tint, axes: [first, second] }) => ({
      id,
      tint,
      origin,
      axes: second ? [facing(first), facing(second)] : [facing(first)],
      step: this.step.value,
      commandFor: (by) => ({ type: 'move', ids: targets.map(keyOf), by }),
    }));
  }
}
