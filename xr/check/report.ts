/** Times are in milliseconds. */
export interface Percentiles {
  readonly median: number;
  readonly p95: number;
  readonly p99: number;
  readonly worst: number;
}

export interface StepReport {
  readonly name: string;
  readonly frames: number;
  /** The frames that came more than half a period late. */
  readonly lateFrames: number;
  readonly frameInterval: Percentiles | null;
  readonly scriptTime: Percentiles | null;
  /** The most in one frame, over all its render passes. */
  readonly drawCalls: number;
  readonly triangles: number;
  /** The size of the script's heap at the end of the step. Only Chromium tells it. */
  readonly heapMegabytes: number | null;
}

export interface InputReport {
  readonly profiles: readonly string[];
  readonly handedness: string;
  readonly targetRayMode: string;
  readonly hasHandJoints: boolean;
  readonly gamepad: { readonly mapping: string; readonly buttons: number; readonly axes: number } | null;
  /** How often each of the session's input events came from such a source. */
  readonly events: Record<string, number>;
}

export interface SessionReport {
  readonly mode: string;
  /** It is null where the runtime does not list them. */
  readonly grantedFeatures: readonly string[] | null;
  readonly multiview: boolean;
  readonly multiviewProblem: string | null;
  readonly eyeBufferSize: readonly [width: number, height: number];
  readonly fixedFoveation: number | null;
  readonly frameRate: number | null;
  readonly supportedFrameRates: readonly number[];
  readonly offersPassthrough: boolean;
}

export interface BrowserReport {
  readonly userAgent: string;
  readonly gpu: string | null;
  readonly extensions: readonly string[];
  readonly deviceMemoryGigabytes: number | null;
  readonly heapLimitMegabytes: number | null;
}

/** What a device check found. It holds no name of a file or a person, and no pose. */
export interface DeviceReport {
  readonly format: 'sitewalk-device-check';
  readonly version: 1;
  readonly date: string;
  /** Whether every step ran to its end. */
  readonly isComplete: boolean;
  readonly browser: BrowserReport;
  readonly elements: number;
  /** It is null if no session could be started. */
  readonly session: SessionReport | null;
  readonly inputs: readonly InputReport[];
  readonly steps: readonly StepReport[];
  readonly errors: readonly string[];
}

/** Uses the nearest rank. Gives null for no values. */
export function percentilesOf(values: readonly number[]): Percentiles | null {
  if (values.length === 0) return null;
  const sorted = values.toSorted((a, b) => a - b);
  const at = (share: number) => Number((sorted[Math.ceil(share * sorted.length) - 1] ?? 0).toFixed(1));
  return { median: at(0.5), p95: at(0.95), p99: at(0.99), worst: at(1) };
}
