import { signal } from '@preact/signals-core';
import { roundToNanometre, type Vec3 } from '../../../geometry/math/vector';
import type { Handle } from '../../../interaction/manipulation/handle';
import type { Pointer } from '../../../interaction/pointer';
import { raycast } from '../../../interaction/raycast';
import type { Tool, ToolFeedback } from '../../../interaction/tool';
import type { Workspace } from '../../../interaction/workspace';
import { keyOf } from '../../../review/element-keys';
import type { RecordOf } from '../../../review/records';
import { LONGEST_NOTE } from '../../../review/values';

export interface NoteDraft {
  readonly at: Vec3;
  /** The key of the element that was clicked. */
  readonly on?: string;
  readonly text: string;
  /** It is set when the draft rewords a note that exists. */
  readonly noteId?: string;
}

export class NoteTool implements Tool {
  /** It is undefined while the tool waits for a point. */
  readonly draft = signal<NoteDraft | undefined>(undefined);

  constructor(private readonly workspace: Pick<Workspace, 'review' | 'scene' | 'commands'>) {}

  hint(): string {
    return this.draft.value ? 'Write the note, then pin it.' : 'Pick the spot that the note is about.';
  }

  handles(): readonly Handle[] {
    return [];
  }

  feedback(pointer: Pointer | undefined): ToolFeedback {
    const point =
      this.draft.value?.at ?? (pointer && raycast(this.workspace.scene.shown.value, pointer.ray)?.point);
    return { snap: point && { kind: 'face', point } };
  }

  /** A click while writing moves a new note's pin and keeps its words. */
  click(pointer: Pointer): void {
    const hit = raycast(this.workspace.scene.shown.value, pointer.ray);
    const draft = this.draft.value;
    if (hit && draft?.noteId === undefined)
      this.draft.value = { at: roundToNanometre(hit.point), on: keyOf(hit.element), text: draft?.text ?? '' };
  }

  escape(): boolean {
    if (!this.draft.value) return false;
    this.draft.value = undefined;
    return true;
  }

  reword({ id, at, text }: RecordOf<'note'>): void {
    this.draft.value = { at, text, noteId: id };
  }

  write(text: string): void {
    if (this.draft.value) this.draft.value = { ...this.draft.value, text: text.slice(0, LONGEST_NOTE) };
  }

  pin(): void {
    if (!this.draft.value?.text.trim()) return;
    const { at, text, noteId } = this.draft.value;
    const { review } = this.workspace;
    const [element] = review.revision.findAll([this.draft.value.on ?? '']);
    const on = element && keyOf(element);
    // If the note was removed while it was being reworded, the words still make a new one.
    const exists = noteId !== undefined && review.records.value.has(noteId);
    if (
      this.workspace.commands.run(
        exists ? { type: 'edit-note', id: noteId, text } : { type: 'note', at, on, text },
      )
    )
      this.draft.value = undefined;
  }
}
