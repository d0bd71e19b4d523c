import { batch, computed, signal } from '@preact/signals-core';
import { Dragger } from './manipulation/dragger';
import { Gizmo } from './manipulation/gizmo';
import type { Handle } from './manipulation/handle';
import { handleUnderRay } from './manipulation/handle-shape';
import { trackerFor } from './manipulation/trackers';
import type { Pointer } from './pointer';
import { IssueTool } from './tools/issue-tool';
import { DrawTool } from './tools/draw-tool';
import { MeasureTool } from './tools/measure-tool';
import { NoteTool } from './tools/note-tool';
import { ProposeTool } from './tools/propose-tool';
import { SectionTool } from './tools/section-tool';
import { SelectTool } from './tools/select-tool';
import { StandTool } from './tools/stand-tool';
import type { Feedback, Stroke, Tool } from './tools/tool';
import { TransformTool } from './tools/transform-tool';
import type { Workspace } from './workspace';

function createTools(workspace: Workspace, gizmo: Gizmo, dragger: Dragger, handBack: () => void) {
  const select = new SelectTool(workspace);
  return {
    select,
    move: new TransformTool('translate', select, gizmo, workspace),
    rotate: new TransformTool('rotate', select, gizmo, workspace),
    scale: new TransformTool('scale', select, gizmo, workspace),
    resize: new TransformTool('face', select, gizmo, workspace),
    propose: new ProposeTool(workspace, dragger.settings),
    section: new SectionTool(workspace),
    measure: new MeasureTool(workspace),
    note: new NoteTool(workspace),
    draw: new DrawTool(workspace),
    issue: new IssueTool(workspace),
    stand: new StandTool(workspace, handBack),
  };
}

export type ToolName = keyof ReturnType<typeof createTools>;

export type AddedTool = 'annotate' | 'frame' | `plugin ${string}`;

/** Takes the events of every pointer, and turns them into a drag of a handle, or a stroke or click for the tool. */
export class Toolbox {
  readonly tools: ReturnType<typeof createTools>;
  readonly toolName = signal<ToolName | AddedTool>('select');
  /** The tools of the layers above. */
  readonly added = new Map<string, Tool>();
  /** Those of them that have a button beside the others. */
  readonly offered = signal<readonly { readonly name: AddedTool; readonly label: string }[]>([]);
  readonly gizmo: Gizmo;
  readonly dragger: Dragger;
  readonly handles = computed((): readonly Handle[] => [
    ...this.tool.handles(),
    ...this.gizmo.handles(this.tool instanceof TransformTool),
  ]);
  readonly hovering = signal<Pointer | undefined>(undefined);
  /** A press that took no handle. */
  private pressed: { readonly pointer: Pointer; readonly stroke: Stroke | undefined } | undefined;

  /** The id of the handle that is pointed at or dragged. */
  readonly activeHandle = computed(() => {
    const pointer = this.hovering.value;
    return this.drag.value?.handle.id ?? (pointer && this.handleUnder(pointer)?.id);
  });

  readonly feedback = computed((): Feedback => {
    return this.tool.feedback(this.activeHandle.value ? undefined : this.hovering.value);
  });

  constructor(readonly workspace: Workspace) {
    this.gizmo = new Gizmo(workspace);
    this.dragger = new Dragger(workspace);
    this.tools = createTools(workspace, this.gizmo, this.dragger, () => this.use('select'));
  }

  get tool(): Tool {
    return this.added.get(this.toolName.value) ?? this.tools[this.toolName.value as ToolName];
  }

  get drag(): Dragger['drag'] {
    return this.dragger.drag;
  }

  /** Whether that pointer is in the middle of a drag or a stroke. */
  isBusyWith(pointerId: string): boolean {
    return (
      this.dragger.isHeldBy(pointerId) || (this.pressed?.pointer.id === pointerId && !!this.pressed.stroke)
    );
  }

  use(name: ToolName | AddedTool): void {
    if (name === this.toolName.value) return;
    batch(() => {
      this.cancel();
      while (this.tool.escape());
      this.toolName.value = name;
      if (this.tool instanceof TransformTool) this.gizmo.mode.value = this.tool.mode;
    });
  }

  move(pointer: Pointer): void {
    if (this.drag.value) return this.dragger.move(pointer);
    if (this.pressed?.pointer.id === pointer.id) this.pressed.stroke?.move(pointer);
    batch(() => {
      this.hovering.value = pointer;
      this.tool.hover?.(pointer);
    });
  }

  /** True if the press began a drag or a stroke, which then has the pointer to itself. */
  press(pointer: Pointer): boolean {
    if (this.drag.value?.pointerId !== undefined || this.pressed?.stroke) return false;
    if (this.drag.value) this.workspace.prompt.cancel();
    const handle = this.handleUnder(pointer);
    const tracker = handle && trackerFor(handle, pointer.ray, this.workspace.viewer.value);
    if (tracker) {
      this.workspace.prompt.cancel();
      this.dragger.begin(handle, tracker, pointer);
    }
    this.pressed = tracker ? undefined : { pointer, stroke: this.tool.stroke?.(pointer) };
    return this.isBusyWith(pointer.id);
  }

  release(pointerId: string): void {
    const { pressed } = this;
    if (this.drag.value?.channel !== 'grab') this.dragger.release(pointerId);
    if (pressed?.pointer.id !== pointerId) return;
    this.pressed = undefined;
    // The click lands where the press did, since squeezing a trigger shakes the hand.
    this.workspace.attempt(() => pressed.stroke?.end() || this.tool.click(pressed.pointer));
  }

  /** A hand closes. It takes hold of what it touches or points at, or joins the hand that has. */
  squeeze(pointer: Pointer): void {
    if (this.drag.value) return this.dragger.join(pointer);
    const hold = !this.pressed && this.tool instanceof TransformTool && this.tool.grab(pointer);
    if (hold) this.dragger.begin(hold.handle, hold.grab, pointer);
  }

  /** A hand opens. */
  letGo(pointerId: string): void {
    if (this.drag.value?.channel === 'grab') this.dragger.release(pointerId);
  }

  /** The pointer has gone, or is busy with something else. What it began comes to nothing. */
  leave(pointerId: string): void {
    batch(() => {
      this.dragger.lose(pointerId);
      if (this.pressed?.pointer.id === pointerId) this.dropPress();
      if (this.hovering.value?.id === pointerId) this.hovering.value = undefined;
    });
  }

  /** Offers a typed value to the drag under way, then to the tool, then to the last drag. False if none wants it. */
  askForValue(typedSoFar = ''): boolean {
    return (!this.drag.value && this.tool.askForValue?.(typedSoFar)) || this.dragger.askForValue(typedSoFar);
  }

  /** Steps back one level: a question or drag, then the tool's own step, then the tool, then the selection. */
  escape(): void {
    if (this.cancel() || this.tool.escape()) return;
    if (this.toolName.value !== 'select') this.use('select');
    else this.workspace.selection.change([], 'escape');
  }

  undo(): void {
    if (!this.cancel()) this.workspace.attempt(() => this.workspace.review.document.undo());
  }

  redo(): void {
    this.cancel();
    this.workspace.attempt(() => this.workspace.review.document.redo());
  }

  /** Ends whatever question, drag or stroke is under way. False if there was none. */
  cancel(): boolean {
    const wasBusy = this.drag.value !== undefined || this.pressed?.stroke !== undefined;
    return batch(() => {
      const wasAsking = this.workspace.prompt.cancel();
      this.dragger.cancel();
      this.dropPress();
      return wasBusy || wasAsking;
    });
  }

  private dropPress(): void {
    this.pressed?.stroke?.cancel();
    this.pressed = undefined;
  }

  private handleUnder({ ray, tolerance }: Pointer): Handle | undefined {
    const handles = this.handles.value;
    return handles.length > 0
      ? handleUnderRay(handles, this.workspace.viewer.value, ray, tolerance)
      : undefined;
  }
}
