import { pointFromLocal, WORLD_AXES } from '../../../geometry/math/axes';
import { boxEdges } from '../../../geometry/math/box';
import { pointOnRay } from '../../../geometry/math/ray';
import { type Segment, UP, type Vec3 } from '../../../geometry/math/vector';
import type { Snap } from '../../../geometry/mesh/snapping';
import type { GizmoMode, GizmoTarget } from '../../../interaction/manipulation/gizmo-handles';
import { Grab } from '../../../interaction/manipulation/grab';
import type { Handle } from '../../../interaction/manipulation/handle';
import { orientedBoxOf } from '../../../interaction/manipulation/oriented-box';
import type { Pointer } from '../../../interaction/pointer';
import { raycast, snap, solidNearPoint } from '../../../interaction/raycast';
import type { Tool, ToolFeedback, ToolGesture } from '../../../interaction/tool';
import type { Workspace } from '../../../interaction/workspace';
import type { Element } from '../../../model/element';
import type { SelectTool } from '../../selection/ui';
import type { Gizmo } from './gizmo';

const HINTS: Record<GizmoMode, { verb: string; howTo: string }> = {
  translate: { verb: 'move', howTo: 'Drag an arrow, a square or the centre to move the selection.' },
  rotate: { verb: 'rotate', howTo: 'Drag a ring to rotate the selection.' },
  scale: { verb: 'scale', howTo: 'Drag a knob to stretch the selection, or the centre to scale it evenly.' },
  face: { verb: 'resize', howTo: 'Drag a face of the box. The opposite one stays.' },
};
/** A hand touches what is this near to it. In metres. */
const HAND_REACH = 0.12;

/** Selects as the select tool does, and shows the gizmo in one of its modes. */
export class TransformTool implements Tool {
  constructor(
    readonly mode: GizmoMode,
    private readonly selectTool: SelectTool,
    private readonly gizmo: Gizmo,
    private readonly workspace: Pick<Workspace, 'scene' | 'selection' | 'navigation'>,
  ) {}

  activate(): void {
    this.gizmo.mode.value = this.mode;
  }

  hint(): string {
    const { gizmo } = this;
    const { scene, selection } = this.workspace;
    const target = gizmo.target.value;
    const locked = gizmo.lockedElement.value;
    if (scene.showsBefore.value)
      return 'This is the building before the changes. Switch to After to edit it.';
    if (locked) return `${scene.revision.value.labelOf(locked)} is locked.`;
    if (gizmo.waitsForPivot.value) return 'Pick the pivot. It snaps to corners and edges.';
    if (target) return this.hintFor(target);
    const { verb } = HINTS[this.mode];
    const hasSelection = selection.elements.value.length > 0;
    return hasSelection
      ? `That has nothing to ${verb}. Pick a built element.`
      : `Pick the element to ${verb}.`;
  }

  /** The gizmo can show in any tool, so the toolbox gets its handles directly. */
  handles(): readonly Handle[] {
    return [];
  }

  feedback(pointer: Pointer | undefined): ToolFeedback {
    if (this.gizmo.waitsForPivot.value) return { snap: pointer && this.snapAt(pointer) };
    return { ...this.selectTool.feedback(pointer), guides: this.resizeBoxEdges() };
  }

  click(pointer: Pointer): void {
    if (!this.gizmo.waitsForPivot.value) {
      this.selectTool.selectAt(pointer);
      return;
    }
    const point = this.snapAt(pointer)?.point;
    if (point) this.gizmo.pickPivot(point);
  }

  beginGesture(pointer: Pointer): ToolGesture | undefined {
    return this.gizmo.waitsForPivot.value ? undefined : this.selectTool.beginGesture(pointer);
  }

  escape(): boolean {
    const wasWaiting = this.gizmo.waitsForPivot.value;
    if (wasWaiting) this.gizmo.usePivot('centre');
    return wasWaiting;
  }

  /** Takes hold of what a hand touches or points at, with the rest of the selection if it is part of that. */
  grab(pointer: Pointer): { handle: Handle; grab: Grab } | undefined {
    const contact = this.contactOf(pointer);
    if (contact && !this.movesWithGizmo(contact.element))
      this.workspace.selection.change([contact.element], 'grab');
    const target = this.gizmo.target.value;
    if (!contact || !target || !this.movesWithGizmo(contact.element)) return undefined;
    return { grab: new Grab(contact.point, pointer, contact.along), handle: this.grabHandle(target) };
  }

  private hintFor({ accepts }: GizmoTarget): string {
    const { mode } = this;
    if (this.gizmo.display.value === 'never') return 'The gizmo is switched off.';
    if (mode === 'scale' && !accepts.has('stretch')) return 'Drag the centre. This scales only evenly.';
    return accepts.has(mode) ? HINTS[mode].howTo : 'This has no faces to push. It can be scaled evenly.';
  }

  private snapAt({ ray, tolerance }: Pointer): Snap | undefined {
    return snap(this.workspace.scene.shown.value, ray, tolerance);
  }

  /** Finds what the hand touches, or else what its ray hits. Only the latter has a distance along the ray. */
  private contactOf({ grip, ray }: Pointer): { element: Element; point: Vec3; along?: number } | undefined {
    const sceneState = this.workspace.scene.committed.value;
    if (grip) {
      const reach = HAND_REACH * (this.workspace.navigation.viewer.value.scale ?? 1);
      const touched = solidNearPoint(sceneState, grip, reach);
      if (touched) return { element: touched, point: grip };
    }
    const hit = raycast(sceneState, ray);
    return hit && { element: hit.element, point: pointOnRay(ray, hit.along), along: hit.along };
  }

  private movesWithGizmo(element: Element): boolean {
    return this.workspace.scene.revision.value.withDependents(this.gizmo.elements.value).has(element);
  }

  private grabHandle(target: GizmoTarget): Handle {
    return {
      id: 'grab',
      channel: 'grab',
      style: 'none',
      colorName: 'accent',
      origin: target.axes.origin,
      axes: [UP],
      grid: this.gizmo.orientation.value === 'local' ? target.axes : WORLD_AXES,
      elements: target.elements,
      commandFor: (total) => target.commandFor(total),
    };
  }

  private resizeBoxEdges(): Segment[] {
    if (this.mode !== 'face' || this.gizmo.display.value === 'never') return [];
    const target = this.gizmo.target.value;
    if (!target?.accepts.has('face')) return [];
    const { shown, committed } = this.workspace.scene;
    const isPreviewing = shown.value !== committed.value;
    const box = isPreviewing ? orientedBoxOf(shown.value, target.elements, target.axes) : target.box();
    return boxEdges(box, (corner) => pointFromLocal(target.axes, corner));
  }
}
