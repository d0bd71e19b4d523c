/** The session events of the primary action (trigger or pinch) and the primary squeeze action (grip button). */
export const SESSION_ACTION_EVENTS = [
  'selectstart',
  'select',
  'selectend',
  'squeezestart',
  'squeeze',
  'squeezeend',
] as const;

export type SessionActionEvent = (typeof SESSION_ACTION_EVENTS)[number];
export type InputAction = 'select' | 'squeeze';
/** An action ends when the person completes it. It is cancelled when the system breaks it off. */
export type InputActionEvent = `${InputAction}${'start' | 'end' | 'cancel'}`;

/** Whether the action was either completed or cancelled. */
export const hasStopped = (events: readonly InputActionEvent[], action: InputAction): boolean =>
  events.includes(`${action}end`) || events.includes(`${action}cancel`);

/** Collects a source's actions between frames. Polling the buttons would miss a quick click. */
export class ActionQueue {
  private events: InputActionEvent[] = [];
  private readonly completed = new Set<InputAction>();

  /** WebXR fires `selectend` either way, and `select` before it only if the action was completed. */
  add(event: SessionActionEvent): void {
    const action = event.startsWith('select') ? 'select' : 'squeeze';
    if (event === action) this.completed.add(action);
    else if (event.endsWith('start')) this.events.push(`${action}start`);
    else this.events.push(this.completed.delete(action) ? `${action}end` : `${action}cancel`);
  }

  /** Gives what has happened since the last call. */
  take(): InputActionEvent[] {
    const { events } = this;
    this.events = [];
    return events;
  }
}
