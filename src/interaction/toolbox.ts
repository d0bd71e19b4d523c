import { batch, computed, signal } from '@preact/signals-core';
import { isSame, ZERO } from '../geometry/vector';
import { beginDrag, continueDrag, type Drag } from './drag';
import { handleUnderRay, type Handle } from './handle';
import type { Pointer } from './pointer';
import { MeasureTool } from './tools/measure-tool';
import { MoveTool } from './tools/move-tool';
import { NoteTool } from './tools/note-tool';
import { SectionTool } from './tools/section-tool';
import { SelectTool } from './tools/select-tool';
import type { Feedback, Tool } from './tools/tool';
import type { Workspace } from './workspace';

const createTools = (workspace: Workspace) => ({
  select: new SelectTool(workspace),
  move: new MoveTool(workspace),
  section: new SectionTool(workspace),
  measure: new MeasureTool(workspace),
  note: new NoteTool(workspace),
});

export type ToolName = keyof ReturnType<typeof createTools>;

/** Takes the events of every pointer, and turns them into a drag of a handle or a click for the current tool. */
export class Toolbox {
  readonly tools: ReturnType<typeof createTools>;
  readonly toolName = signal<ToolName>('select');
  /** There is one at a time, and it belongs to the pointer that began it. */
  readonly drag = signal<Drag | undefined>(undefined);
  readonly handles = computed(() => this.tool.handles());
  private readonly hovering = signal<Pointer | undefined>(undefined);
  private pressed: Pointer | undefined;

  /** The id of the handle that is pointed at or dragged. */
  readonly activeHandle = computed(() => {
    const pointer = this.hovering.value;
    return this.drag.value?.handle.id ?? (pointer && this.handleUnder(pointer)?.id);
  });

  readonly feedback = computed((): Feedback => {
    return this.tool.feedback(this.activeHandle.value ? undefined : this.hovering.value);
  });

  constructor(readonly workspace: Workspace) {
    this.tools = createTools(workspace);
  }

  get tool(): Tool {
    return this.tools[this.toolName.value];
  }

  use(name: ToolName): void {
    if (name === this.toolName.value) return;
    batch(() => {
      this.cancel();
      this.tool.escape();
      this.toolName.value = name;
    });
  }

  move(pointer: Pointer): void {
    const drag = this.drag.value;
    if (!drag) this.hovering.value = pointer;
    if (drag?.pointerId !== pointer.id) return;
    const moved = continueDrag(drag, pointer.ray);
    if (isSame(moved.offset, drag.offset)) return;
    batch(() => {
      this.drag.value = moved;
      this.workspace.review.preview(moved.handle.commandFor(moved.offset));
    });
  }

  /** True if the press took hold of a handle. */
  press(pointer: Pointer): boolean {
    if (this.drag.value) return false;
    const handle = this.handleUnder(pointer);
    this.drag.value = handle && beginDrag(pointer.id, handle, pointer.ray);
    this.pressed = this.drag.value ? undefined : pointer;
    return this.drag.value !== undefined;
  }

  release(pointerId: string): void {
    const [drag, pressed] = [this.drag.value, this.pressed];
    if (drag?.pointerId === pointerId) {
      batch(() => {
        this.cancel();
        if (!isSame(drag.offset, ZERO)) this.workspace.review.run(drag.handle.commandFor(drag.offset));
      });
    } else if (pressed?.id === pointerId) {
      this.pressed = undefined;
      // The click lands where the press did, since squeezing a trigger shakes the hand.
      this.tool.click(pressed);
    }
  }

  /** The pointer has gone, or is busy with something else. What it began comes to nothing. */
  leave(pointerId: string): void {
    batch(() => {
      if (this.drag.value?.pointerId === pointerId || this.pressed?.id === pointerId) this.cancel();
      if (this.hovering.value?.id === pointerId) this.hovering.value = undefined;
    });
  }

  /** Steps back one level: the drag, then the tool's own step, then the tool, then the selection. */
  escape(): void {
    if (this.drag.value) this.cancel();
    else if (this.tool.escape()) return;
    else if (this.toolName.value !== 'select') this.use('select');
    else this.workspace.selection.set([]);
  }

  undo(): void {
    if (this.drag.value) this.cancel();
    else this.workspace.review.document.undo();
  }

  redo(): void {
    this.cancel();
    this.workspace.review.document.redo();
  }

  private cancel(): void {
    this.pressed = undefined;
    batch(() => {
      this.drag.value = undefined;
      this.workspace.review.preview(undefined);
    });
  }

  private handleUnder({ ray, tolerance }: Pointer): Handle | undefined {
    const handles = this.handles.value;
    return handles.length > 0
      ? handleUnderRay(handles, this.workspace.viewer.value, ray, tolerance)
      : undefined;
  }
}
