import { batch, computed, signal } from '@preact/signals-core';
import { canCopyOrDelete } from '../review/edits/editability';
import { keyOf } from '../review/element-keys';
import { Dragger } from './manipulation/dragger';
import type { Handle } from './manipulation/handle';
import { handleUnderRay } from './manipulation/handle-shape';
import { trackerFor } from './manipulation/trackers';
import type { Pointer } from './pointer';
import type { Deletion, Tool, ToolFeedback, ToolGesture } from './tool';
import type { Workspace } from './workspace';

/** The tool that a person starts in, and that Escape goes back to. */
export const DEFAULT_TOOL = 'select';

/** This is used while no tool has the current name, or that tool is switched off. */
const IDLE_TOOL: Tool = {
  hint: () => '',
  handles: () => [],
  feedback: () => ({}),
  click: () => undefined,
  escape: () => false,
};

/** Takes the events of every pointer, and turns them into a drag of a handle, or a gesture or click for the tool. */
export class Toolbox {
  readonly toolName = signal(DEFAULT_TOOL);
  readonly dragger: Dragger;
  private readonly byName = signal<Readonly<Record<string, Tool>>>({});
  private readonly labels = new Map<string, string>();
  private readonly handleSources = signal<readonly (() => readonly Handle[])[]>([]);
  readonly handles = computed((): readonly Handle[] => [
    ...(this.guardTool(() => this.tool.handles()) ?? []),
    ...this.handleSources.value.flatMap((source) => this.workspace.faults.guard('The gizmo', source) ?? []),
  ]);
  readonly hovering = signal<Pointer | undefined>(undefined);
  /** A press that took no handle. */
  private pressed: { readonly pointer: Pointer; readonly gesture: ToolGesture | undefined } | undefined;

  /** The id of the handle that is pointed at or dragged. */
  readonly activeHandle = computed(() => {
    const pointer = this.hovering.value;
    return this.drag.value?.handle.id ?? (pointer && this.handleUnder(pointer)?.id);
  });

  readonly feedback = computed((): ToolFeedback => {
    const pointer = this.activeHandle.value ? undefined : this.hovering.value;
    return this.guardTool(() => this.tool.feedback(pointer)) ?? {};
  });

  constructor(readonly workspace: Workspace) {
    this.dragger = new Dragger(workspace);
    workspace.faults.faults.listen(() => this.recoverFromFault());
  }

  get tools(): Readonly<Record<string, Tool>> {
    return this.byName.value;
  }

  get tool(): Tool {
    const name = this.toolName.value;
    if (this.workspace.faults.isSwitchedOff(this.labelOf(name))) return IDLE_TOOL;
    return this.tools[name] ?? IDLE_TOOL;
  }

  /** @param label what the tool is called in a message about its faults */
  add(name: string, tool: Tool, label = name): void {
    this.labels.set(name, label);
    this.byName.value = { ...this.byName.peek(), [name]: tool };
  }

  /** One line on what the current tool wants next. */
  hint(): string {
    return this.guardTool(() => this.tool.hint()) ?? '';
  }

  /** Runs work whose exceptions count as faults of the current tool. */
  guardTool<Result>(work: () => Result): Result | undefined {
    return this.workspace.faults.guard(this.labelOf(this.toolName.value), work);
  }

  /** Adds handles that can show in every tool. */
  addHandles(source: () => readonly Handle[]): void {
    this.handleSources.value = [...this.handleSources.peek(), source];
  }

  /** What Delete removes: whatever the current tool has chosen, or else the selected elements. */
  deletion(): Deletion {
    const own = this.tool.deletion?.();
    if (own) return own;
    const selected = this.workspace.selection.elements.value;
    if (selected.length === 0) return { obstacle: 'Select something first.' };
    const revision = this.workspace.scene.revision.value;
    const ids = selected.filter((element) => canCopyOrDelete(revision, element)).map(keyOf);
    return ids.length > 0 ? { command: { type: 'delete', ids } } : { obstacle: 'That is no built element.' };
  }

  get drag(): Dragger['drag'] {
    return this.dragger.drag;
  }

  /** Whether that pointer is in the middle of a drag or a gesture. */
  isBusyWith(pointerId: string): boolean {
    if (this.dragger.isHeldBy(pointerId)) return true;
    return this.pressed?.pointer.id === pointerId && this.pressed.gesture !== undefined;
  }

  use(name: string): void {
    if (name === this.toolName.value) return;
    batch(() => {
      this.cancel();
      this.resetTool();
      this.toolName.value = name;
      this.tool.activate?.();
    });
  }

  move(pointer: Pointer): void {
    if (this.drag.value) {
      this.dragger.move(pointer);
      return;
    }
    if (this.pressed?.pointer.id === pointer.id) this.pressed.gesture?.move(pointer);
    batch(() => {
      this.hovering.value = pointer;
      this.tool.hover?.(pointer);
    });
  }

  /** Returns true if the press began a drag or a gesture, which then has the pointer to itself. */
  press(pointer: Pointer): boolean {
    if (this.drag.value?.pointerId !== undefined || this.pressed?.gesture) return false;
    // A drag that no pointer holds is waiting for a typed value, and ends with its prompt.
    if (this.drag.value) this.workspace.prompt.cancel();
    const handle = this.handleUnder(pointer);
    const tracker = handle && trackerFor(handle, pointer.ray, this.workspace.navigation.viewer.value);
    if (tracker) {
      this.workspace.prompt.cancel();
      this.dragger.begin(handle, tracker, pointer);
      this.pressed = undefined;
    } else {
      this.pressed = { pointer, gesture: this.tool.beginGesture?.(pointer) };
    }
    return this.isBusyWith(pointer.id);
  }

  /** @param aimed where a click lands, if not where the press did */
  release(pointerId: string, aimed?: Pointer): void {
    const { pressed } = this;
    if (this.drag.value?.channel !== 'grab') this.dragger.release(pointerId);
    if (pressed?.pointer.id !== pointerId) return;
    this.pressed = undefined;
    this.workspace.commands.attempt(() => {
      const wasGesture = pressed.gesture?.end();
      // The click lands where the press did, since pulling a trigger shakes the hand.
      if (!wasGesture) this.tool.click(aimed ?? pressed.pointer);
    });
  }

  /** The system has broken off a press, so nothing that it began takes effect. */
  abortPress(pointerId: string): void {
    if (this.drag.value?.channel !== 'grab') this.dragger.lose(pointerId);
    if (this.pressed?.pointer.id === pointerId) this.cancelPress();
  }

  /** A hand closes. It takes hold of what it touches or points at, or joins the hand that has. */
  squeeze(pointer: Pointer): void {
    if (this.drag.value) {
      this.dragger.join(pointer);
      return;
    }
    if (this.pressed) return;
    const hold = this.tool.grab?.(pointer);
    if (hold) this.dragger.begin(hold.handle, hold.grab, pointer);
  }

  /** A hand opens. */
  endSqueeze(pointerId: string): void {
    if (this.drag.value?.channel === 'grab') this.dragger.release(pointerId);
  }

  /** The system has broken off a squeeze, so what it held goes back. */
  abortSqueeze(pointerId: string): void {
    if (this.drag.value?.channel === 'grab') this.dragger.lose(pointerId);
  }

  /** The pointer has gone, or is busy with something else. What it began is cancelled. */
  leave(pointerId: string): void {
    batch(() => {
      this.dragger.lose(pointerId);
      if (this.pressed?.pointer.id === pointerId) this.cancelPress();
      if (this.hovering.value?.id === pointerId) this.hovering.value = undefined;
    });
  }

  /** Offers a typed value to the drag under way, then to the tool, then to the last drag. Returns false if none wants it. */
  askForValue(typedSoFar = ''): boolean {
    if (!this.drag.value && this.tool.askForValue?.(typedSoFar)) return true;
    return this.dragger.askForValue(typedSoFar);
  }

  /** Steps back one level: a prompt or drag, then the tool's own step, then the tool, then the selection. */
  escape(): void {
    if (this.cancel()) return;
    if (this.tool.escape()) return;
    if (this.toolName.value !== DEFAULT_TOOL) this.use(DEFAULT_TOOL);
    else this.workspace.selection.change([], 'escape');
  }

  undo(): void {
    const wasBusy = this.cancel();
    if (!wasBusy) this.workspace.commands.attempt(() => this.workspace.review.document.undo());
  }

  redo(): void {
    this.cancel();
    this.workspace.commands.attempt(() => this.workspace.review.document.redo());
  }

  /** Ends whatever prompt, drag or gesture is under way. Returns false if there was none. */
  cancel(): boolean {
    const wasBusy = this.drag.value !== undefined || this.pressed?.gesture !== undefined;
    return batch(() => {
      const wasPrompting = this.workspace.prompt.cancel();
      this.dragger.cancel();
      this.cancelPress();
      return wasBusy || wasPrompting;
    });
  }

  private labelOf(toolName: string): string {
    return this.labels.get(toolName) ?? toolName;
  }

  /** A gesture may be half changed after a fault, so it is cancelled. A prompt stays, since it holds typed text. */
  private recoverFromFault(): void {
    if (this.drag.value?.pointerId !== undefined) this.dragger.cancel();
    this.guardTool(() => this.cancelPress());
    this.pressed = undefined;
    if (this.tool === IDLE_TOOL) this.use(DEFAULT_TOOL);
  }

  /** Steps the tool back until it has nothing under way. */
  private resetTool(): void {
    let hasSteppedBack = true;
    while (hasSteppedBack) hasSteppedBack = this.tool.escape();
  }

  private cancelPress(): void {
    const gesture = this.pressed?.gesture;
    this.pressed = undefined;
    gesture?.cancel();
  }

  private handleUnder({ ray, tolerance }: Pointer): Handle | undefined {
    const handles = this.handles.value;
    return handles.length > 0
      ? handleUnderRay(handles, this.workspace.navigation.viewer.value, ray, tolerance)
      : undefined;
  }
}
