import { batch, signal } from '@preact/signals-core';
import { InputError } from '../ifc/input-error';
import { LONGEST_NAME } from '../review/values';
import type { Picture } from './picture';

/** Something that the person is asked to type. */
export interface Question {
  readonly label: string;
  /** The headset offers a number pad for a number. */
  readonly keys: 'text' | 'lines' | 'number';
  /** A picture of what the prompt is about. */
  readonly picture?: Picture | undefined;
  /** The text that the prompt starts with. */
  readonly start?: string;
  /** The placeholder that is shown while nothing is typed. */
  readonly example?: string;
  /** In characters. */
  readonly longest?: number;
  /** Is called with each change. An InputError is shown as what is wrong so far. */
  preview?(text: string): void;
  /** If this throws an InputError, that is shown and the prompt stays open. */
  answer(text: string): void;
  cancel?(): void;
}

export interface PromptState {
  readonly question: Question;
  readonly text: string;
  readonly problem?: string | undefined;
}

/** Holds the one prompt that can be open. The page shows a text box for it, and the headset its keyboard. */
export class Prompt {
  readonly state = signal<PromptState | undefined>(undefined);

  ask(question: Question): void {
    this.cancel();
    this.state.value = { question, text: '' };
    if (question.start) this.write(question.start);
  }

  write(typed: string): void {
    const question = this.state.value?.question;
    if (!question) return;
    const text = typed.slice(0, question.longest ?? LONGEST_NAME);
    batch(() => {
      const problem = catchInputError(() => question.preview?.(text));
      this.state.value = { question, text, problem };
    });
  }

  submit(): void {
    const asking = this.state.value;
    if (!asking) return;
    batch(() => {
      // The prompt closes first, since the answer may open the next one.
      this.state.value = undefined;
      const problem = catchInputError(() => asking.question.answer(asking.text));
      if (problem) this.state.value = { ...asking, problem };
    });
  }

  /** Returns false if no prompt was open. */
  cancel(): boolean {
    const question = this.state.peek()?.question;
    this.state.value = undefined;
    question?.cancel?.();
    return question !== undefined;
  }
}

/** Runs something that may throw an InputError, and returns the message if it does. */
export function catchInputError(attempt: () => void): string | undefined {
  try {
    attempt();
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}
