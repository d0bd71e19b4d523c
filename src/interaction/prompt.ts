import { batch, signal } from '@preact/signals-core';
import { InputError } from '../ifc/input-error';
import { LONGEST_NAME } from '../review/values';
import type { Picture } from './picture';

/** Something that the person is asked to type. */
export interface Question {
  readonly label: string;
  /** The headset offers a number pad for a number. */
  readonly keys: 'text' | 'lines' | 'number';
  /** What it is about. */
  readonly picture?: Picture | undefined;
  readonly start?: string;
  /** Shown while nothing is typed. */
  readonly example?: string;
  readonly longest?: number;
  /** Called with each change. An InputError is shown as what is wrong so far. */
  preview?(text: string): void;
  /** An InputError is shown, and the question stays. */
  answer(text: string): void;
  cancel?(): void;
}

export interface Asking {
  readonly question: Question;
  readonly text: string;
  readonly problem?: string | undefined;
}

/** The one question that is open. The page shows a text box for it, and the headset its keyboard. */
export class Prompt {
  readonly asking = signal<Asking | undefined>(undefined);

  ask(question: Question): void {
    this.cancel();
    this.asking.value = { question, text: '' };
    if (question.start) this.write(question.start);
  }

  write(typed: string): void {
    const question = this.asking.value?.question;
    if (!question) return;
    const text = typed.slice(0, question.longest ?? LONGEST_NAME);
    batch(
      () => (this.asking.value = { question, text, problem: problemWith(() => question.preview?.(text)) }),
    );
  }

  submit(): void {
    const asking = this.asking.value;
    if (!asking) return;
    batch(() => {
      // The answer may ask the next question.
      this.asking.value = undefined;
      const problem = problemWith(() => asking.question.answer(asking.text));
      if (problem) this.asking.value = { ...asking, problem };
    });
  }

  /** False if nothing was being asked. */
  cancel(): boolean {
    const question = this.asking.peek()?.question;
    this.asking.value = undefined;
    question?.cancel?.();
    return question !== undefined;
  }
}

/** Runs something that may refuse what the person gave it, and returns the cause if it does. */
export function problemWith(attempt: () => void): string | undefined {
  try {
    attempt();
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}
