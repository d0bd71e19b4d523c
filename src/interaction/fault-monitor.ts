import { signal } from '@preact/signals-core';
import { messageOf } from '../ifc/input-error';
import { Emitter } from './emitter';

/** An exception that was caught so that the rest of the app could go on. */
export interface Fault {
  /** What failed, in words that a person can read at the start of a sentence. */
  readonly part: string;
  readonly error: unknown;
}

/** A part is switched off when it has failed this often within `FAULT_WINDOW`. */
const MOST_FAULTS = 3;
/** In milliseconds. */
const FAULT_WINDOW = 60_000;

export const switchedOffText = (part: string): string =>
  `${part} kept failing, and is switched off until you reload the page.`;

/** Contains the exceptions of tools, panels and the steps of a frame, and switches off what keeps throwing. */
export class FaultMonitor {
  readonly faults = new Emitter<Fault>();
  private readonly switchedOff = signal<ReadonlySet<string>>(new Set());
  private readonly faultTimes = new Map<string, number[]>();
  /** The parts whose faults are still to be reported. A part that throws several times in one task fails once. */
  private readonly unreported = new Set<string>();

  constructor(private readonly notify: (text: string) => void) {}

  isSwitchedOff(part: string): boolean {
    return this.switchedOff.value.has(part);
  }

  /** Runs a part that the app can do without. Gives undefined if it throws, or is switched off. */
  guard<Result>(part: string, work: () => Result): Result | undefined {
    if (this.isSwitchedOff(part)) return undefined;
    try {
      return work();
    } catch (error) {
      this.reportSoon({ part, error }, true);
      return undefined;
    }
  }

  /** Runs a part that is never switched off, since a person could not get on without it. Gives false if it throws. */
  guardEssential(part: string, work: () => void): boolean {
    try {
      work();
      return true;
    } catch (error) {
      this.reportSoon({ part, error }, false);
      return false;
    }
  }

  /** A fault can happen while a signal is computed, when no other signal may be written. */
  private reportSoon(fault: Fault, canSwitchOff: boolean): void {
    if (this.unreported.has(fault.part)) return;
    this.unreported.add(fault.part);
    queueMicrotask(() => {
      this.report(fault, canSwitchOff);
      this.unreported.delete(fault.part);
    });
  }

  private report(fault: Fault, canSwitchOff: boolean): void {
    const { part, error } = fault;
    const count = this.countFault(part);
    // An essential part can fail in every frame, which would flood the console.
    if (count <= MOST_FAULTS) console.error(`Sitewalk caught a fault. ${part} failed:`, error);
    const switchesOff = canSwitchOff && count >= MOST_FAULTS;
    if (switchesOff) this.switchedOff.value = new Set([...this.switchedOff.value, part]);
    this.faults.emit(fault);
    this.notify(switchesOff ? switchedOffText(part) : `${part} failed: ${messageOf(error)}.`);
  }

  /** Gives how often the part has failed lately, counting no further than one more than the limit. */
  private countFault(part: string): number {
    const now = performance.now();
    const recent = (this.faultTimes.get(part) ?? []).filter((time) => now - time < FAULT_WINDOW);
    const times = [...recent.slice(-MOST_FAULTS), now];
    this.faultTimes.set(part, times);
    return times.length;
  }
}
