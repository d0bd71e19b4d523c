import { pointOutOf, WORLD_AXES } from '../../../geometry/math/axes';
import { boxEdges } from '../../../geometry/math/box';
import { pointOnRay } from '../../../geometry/math/ray';
import { type Segment, UP } from '../../../geometry/math/vector';
import type { GizmoMode } from '../../../interaction/manipulation/gizmo-handles';
import { Grab } from '../../../interaction/manipulation/grab';
import type { Handle } from '../../../interaction/manipulation/handle';
import { boxWithin } from '../../../interaction/manipulation/oriented-box';
import type { Pointer } from '../../../interaction/pointer';
import { raycast, snap, touchedBy } from '../../../interaction/raycast';
import type { Feedback, Stroke, Tool } from '../../../interaction/tool';
import type { Workspace } from '../../../interaction/workspace';
import type { SelectTool } from '../../selection/ui';
import type { Gizmo } from './gizmo';

const WORDS: Record<GizmoMode, [verb: string, howTo: string]> = {
  translate: ['move', 'Drag an arrow, a square or the centre to move the selection.'],
  rotate: ['rotate', 'Drag a ring to rotate the selection.'],
  scale: ['scale', 'Drag a knob to stretch the selection, or the centre to scale it evenly.'],
  face: ['resize', 'Drag a face of the box. The opposite one stays.'],
};
/** A hand touches what is this near to it, in metres. */
const HAND_REACH = 0.12;

/** Selects as the select tool does, and shows the gizmo in one of its modes. */
export class TransformTool implements Tool {
  constructor(
    readonly mode: GizmoMode,
    private readonly select: SelectTool,
    private readonly gizmo: Gizmo,
    private readonly workspace: Workspace,
  ) {}

  activate(): void {
    this.gizmo.mode.value = this.mode;
  }

  hint(): string {
    const { gizmo, workspace, mode } = this;
    const [verb, howTo] = WORDS[mode];
    const target = gizmo.target.value;
    const lock = gizmo.lock.value;
    if (workspace.scene.showsBefore.value)
      return 'This is the building before the changes. Switch to After to edit it.';
    if (lock) return `${workspace.scene.revision.value.labelOf(lock)} is locked.`;
    if (gizmo.waitsForPivot.value) return 'Pick the pivot. It snaps to corners and edges.';
    if (target && gizmo.shown.value === 'never') return 'The gizmo is switched off.';
    if (target && mode === 'scale' && !target.accepts.has('stretch'))
      return 'Drag the centre. This scales only evenly.';
    if (target)
      return target.accepts.has(mode) ? howTo : 'This has no faces to push. It can be scaled evenly.';
    const hasSelection = workspace.selection.elements.value.length > 0;
    return hasSelection
      ? `That has nothing to ${verb}. Pick a built element.`
      : `Pick the element to ${verb}.`;
  }

  handles(): readonly Handle[] {
    return [];
  }

  feedback(pointer: Pointer | undefined): Feedback {
    if (!this.gizmo.waitsForPivot.value) return { ...this.select.feedback(pointer), guides: this.boxEdges() };
    return { snap: pointer && snap(this.workspace.scene.shown.value, pointer.ray, pointer.tolerance) };
  }

  click(pointer: Pointer): void {
    if (!this.gizmo.waitsForPivot.value) return this.select.selectAt(pointer);
    const point = this.feedback(pointer).snap?.point;
    if (point) this.gizmo.pickPivot(point);
  }

  stroke(pointer: Pointer): Stroke | undefined {
    return this.gizmo.waitsForPivot.value ? undefined : this.select.stroke(pointer);
  }

  escape(): boolean {
    const wasWaiting = this.gizmo.waitsForPivot.value;
    if (wasWaiting) this.gizmo.usePivot('centre');
    return wasWaiting;
  }

  /** Takes hold of what a hand touches or points at, with the rest of the selection if it is part of that. */
  grab(pointer: Pointer): { handle: Handle; grab: Grab } | undefined {
    const { gizmo, workspace } = this;
    const { selection } = workspace;
    const { committed, revision } = workspace.scene;
    const touched =
      pointer.grip &&
      touchedBy(committed.value, pointer.grip, HAND_REACH * (workspace.navigation.viewer.value.scale ?? 1));
    const hit = touched ? undefined : raycast(committed.value, pointer.ray);
    const element = touched ?? hit?.element;
    const isTaken = () =>
      element !== undefined && revision.value.takenAlong(gizmo.elements.value).has(element);
    if (element && !isTaken()) selection.change([element], 'grab');
    const target = gizmo.target.value;
    if (!target || !isTaken()) return undefined;
    const { axes, elements } = target;
    return {
      grab: new Grab(hit ? pointOnRay(pointer.ray, hit.along) : pointer.grip!, pointer, hit?.along),
      handle: {
        id: 'grab',
        channel: 'grab',
        look: 'none',
        tint: 'accent',
        origin: axes.origin,
        axes: [UP],
        grid: gizmo.space.value === 'local' ? axes : WORLD_AXES,
        elements,
        commandFor: (total) => target.commandFor(total),
      },
    };
  }

  private boxEdges(): Segment[] {
    const target = this.mode === 'face' && this.gizmo.shown.value !== 'never' && this.gizmo.target.value;
    if (!target || !target.accepts.has('face')) return [];
    const { shown: sceneState, committed } = this.workspace.scene;
    const box =
      sceneState.value === committed.value
        ? target.box()
        : boxWithin(sceneState.value, target.elements, target.axes);
    return boxEdges(box, (corner) => pointOutOf(target.axes, corner));
  }
}
