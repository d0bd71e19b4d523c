import { signal } from '@preact/signals-core';
import { boxCentre, isEmptyBox } from '../../geometry/box';
import { UP, X_AXIS, Y_AXIS } from '../../geometry/vector';
import type { Element } from '../../model/element';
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

/** Selects as the select tool does, and puts a translate gizmo on the selection. */
export class MoveTool extends SelectTool {
  /** In metres; 0 for none. */
  readonly step = signal(0.05);

  override hint(): string {
    if (this.targets().length > 0) return 'Drag an arrow or a square to move the selection.';
    const hasSelection = this.workspace.selection.elements.value.length > 0;
    return hasSelection ? 'That cannot be moved. Pick a built element.' : 'Pick the element to move.';
  }

  override handles(): readonly Handle[] {
    const targets = this.targets();
    const box = this.workspace.arrangement.value.boxAround(targets);
    if (isEmptyBox(box)) return [];
    return GIZMO.map((part) => ({
      ...part,
      origin: boxCentre(box),
      step: this.step.value,
      commandFor: (by) => ({ type: 'move', ids: targets.map(keyOf), by }),
    }));
  }

  private targets(): Element[] {
    const arrangement = this.workspace.arrangement.value;
    return this.workspace.selection.elements.value.filter(
      (element) => canMove(element) && arrangement.isVisible(element),
    );
  }
}
