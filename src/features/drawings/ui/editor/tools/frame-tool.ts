import { signal } from '@preact/signals-core';
import { pointFromLocal, vectorFromLocal } from '../../../../../geometry/math/axes';
import { boxEdges } from '../../../../../geometry/math/box';
import { rotation, scaling } from '../../../../../geometry/math/transform';
import { add, type Segment, ZERO } from '../../../../../geometry/math/vector';
import { gizmoHandles, type GizmoTarget } from '../../../../../interaction/manipulation/gizmo-handles';
import type { Handle } from '../../../../../interaction/manipulation/handle';
import type { Tool, ToolFeedback } from '../../../../../interaction/tool';
import { type Drawing, drawingWithId } from '../../../records';
import { axesOfDrawing, boxOfDrawing } from '../../../view-volume';
import type { DrawingEditor } from '../drawing-editor';

type EditorParts = Pick<DrawingEditor, 'drawing' | 'subject' | 'workspace'>;

/** Shows a drawing's view volume in the model, with the gizmo on it. */
export class FrameTool implements Tool {
  readonly mode = signal<'face' | 'translate' | 'rotate'>('face');

  constructor(private readonly editor: EditorParts) {}

  hint(): string {
    return this.editor.drawing.value
      ? 'Drag a handle to change what the drawing takes in.'
      : 'Choose a drawing in Drawings.';
  }

  handles(): readonly Handle[] {
    const drawing = this.editor.drawing.value;
    if (!drawing) return [];
    return gizmoHandles(
      this.mode.value,
      gizmoTargetFor(drawing),
      this.editor.workspace.navigation.viewer.value,
    );
  }

  feedback(): ToolFeedback {
    return { guides: viewVolumeEdges(this.editor) };
  }

  click(): void {}

  escape(): boolean {
    return false;
  }
}

/** The edges of the open drawing's view volume. They follow a drag that is under way. */
export function viewVolumeEdges({ workspace, subject }: EditorParts): Segment[] {
  const drawing = drawingWithId(workspace.review.shown.value, subject.value);
  if (!drawing) return [];
  const axes = axesOfDrawing(drawing);
  return boxEdges(boxOfDrawing(drawing), (corner) => pointFromLocal(axes, corner));
}

function gizmoTargetFor(drawing: Drawing): GizmoTarget {
  const axes = axesOfDrawing(drawing);
  const { id, origin, normal, right, width, height, depth } = drawing;
  const scaled = (size: number, factor: number) => Number((size * factor).toFixed(6));
  return {
    accepts: new Set(['translate', 'rotate', 'face']),
    axes,
    elements: [],
    sizeNames: ['Width', 'Height', 'Depth'],
    box: () => boxOfDrawing(drawing),
    commandFor({ offset, rotation: { axis, degrees }, scale }, fixedPoint) {
      const turn = rotation(ZERO, axis, degrees);
      const movedOrigin = fixedPoint
        ? pointFromLocal(scaling({ ...axes, origin: fixedPoint }, scale), origin)
        : add(origin, offset);
      return {
        type: 'drawing',
        id,
        normal: vectorFromLocal(turn, normal),
        right: vectorFromLocal(turn, right),
        origin: movedOrigin,
        width: scaled(width, scale[0]),
        height: scaled(height, scale[1]),
        depth: scaled(depth, scale[2]),
      };
    },
  };
}
