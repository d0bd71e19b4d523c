import { signal } from '@preact/signals-core';
import { pointOutOf, vectorOutOf } from '../../../../geometry/math/axes';
import { boxEdges } from '../../../../geometry/math/box';
import { rotation, scaling } from '../../../../geometry/math/transform';
import { add, ZERO } from '../../../../geometry/math/vector';
import { gizmoHandles, type GizmoTarget } from '../../../../interaction/manipulation/gizmo-handles';
import type { Handle } from '../../../../interaction/manipulation/handle';
import type { Feedback, Tool } from '../../../../interaction/tool';
import { axesOfDrawing, volumeOfDrawing } from '../../framing';
import { type Drawing, drawingOf } from '../../records';
import type { DrawingEditor } from './drawing-editor';

/** Shows a drawing's volume in the model, with the gizmo on it. */
export class FrameTool implements Tool {
  readonly mode = signal<'face' | 'translate' | 'rotate'>('face');

  constructor(private readonly desk: DrawingEditor) {}

  hint(): string {
    return this.desk.drawing.value
      ? 'Drag a handle to change what the drawing takes in.'
      : 'Choose a drawing in Drawings.';
  }

  handles(): readonly Handle[] {
    const drawing = this.desk.drawing.value;
    return drawing
      ? gizmoHandles(this.mode.value, targetFor(drawing), this.desk.toolbox.workspace.navigation.viewer.value)
      : [];
  }

  feedback(): Feedback {
    return { guides: this.edges() };
  }

  /** Of the volume as a drag has it now. */
  edges(): ReturnType<typeof boxEdges> {
    const drawing = drawingOf(this.desk.toolbox.workspace.review.shown.value, {
      drawing: this.desk.subject.value ?? '',
    });
    return drawing
      ? boxEdges(volumeOfDrawing(drawing), (corner) => pointOutOf(axesOfDrawing(drawing), corner))
      : [];
  }

  click(): void {}

  escape(): boolean {
    return false;
  }
}

function targetFor(drawing: Drawing): GizmoTarget {
  const axes = axesOfDrawing(drawing);
  const { id, origin, normal, right, width, height, depth } = drawing;
  const scaled = (size: number, factor: number) => Number((size * factor).toFixed(6));
  return {
    accepts: new Set(['translate', 'rotate', 'face']),
    axes,
    elements: [],
    sizeNames: ['Width', 'Height', 'Depth'],
    box: () => volumeOfDrawing(drawing),
    commandFor({ offset, rotation: { axis, degrees }, scale }, fixed) {
      const turn = rotation(ZERO, axis, degrees);
      return {
        type: 'drawing',
        id,
        normal: vectorOutOf(turn, normal),
        right: vectorOutOf(turn, right),
        origin: fixed ? pointOutOf(scaling({ ...axes, origin: fixed }, scale), origin) : add(origin, offset),
        width: scaled(width, scale[0]),
        height: scaled(height, scale[1]),
        depth: scaled(depth, scale[2]),
      };
    },
  };
}
