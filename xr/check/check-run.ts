import { messageOf } from '../../src/ifc/input-error';
import type { FrameTiming, Headset } from '../headset';
import { SESSION_ACTION_EVENTS } from '../input/action-queue';
import { TARGET_FRAME_RATE } from '../session/start-session';
import { describeInput, describeSession, heapMegabytes } from './device-facts';
import { type DeviceReport, type InputReport, percentilesOf, type StepReport } from './report';
import { CHECK_STEPS, type CheckStep, type StepScript } from './steps';

/** A frame is late when its interval is this many periods of the display. */
const LATE_INTERVAL = 1.5;

export type CheckResult = Pick<DeviceReport, 'isComplete' | 'session' | 'inputs' | 'steps'>;

interface RunningStep {
  readonly step: CheckStep;
  readonly script: StepScript;
  readonly timings: FrameTiming[];
  seconds: number;
  drawCalls: number;
  triangles: number;
}

interface CheckListener {
  onError(text: string): void;
  onEnd(result: CheckResult): void;
}

/** Takes a headset through the check's steps, and records each of their frames. */
export class CheckRun {
  private readonly steps: StepReport[] = [];
  private readonly inputs = new Map<string, InputReport>();
  private readonly listening = new AbortController();
  private running: RunningStep | undefined;

  constructor(
    private readonly headset: Headset,
    private readonly listener: CheckListener,
  ) {
    const { native } = headset.options.xr;
    const { signal } = this.listening;
    signal.addEventListener(
      'abort',
      headset.frames.listen((timing) => this.onFrame(timing)),
    );
    for (const type of SESSION_ACTION_EVENTS)
      native.addEventListener(type, ({ inputSource }) => this.countEvent(inputSource, type), { signal });
  }

  /** Ends the check, and reports what it has found so far. */
  stop(): void {
    if (this.listening.signal.aborted) return;
    this.listening.abort();
    const isComplete = this.steps.length === CHECK_STEPS.length;
    this.endStep();
    this.headset.windows.cards.announcement.value = [];
    const session = describeSession(this.headset);
    this.listener.onEnd({ isComplete, session, inputs: [...this.inputs.values()], steps: this.steps });
  }

  private onFrame(timing: FrameTiming): void {
    const { running, headset } = this;
    const { xr, review } = headset.options;
    if (!headset.head || !review.workspace.scene.isLoaded.value) return;
    for (const source of xr.native.inputSources) this.inputReportOf(source);
    if (!running) return this.beginNextStep();
    // A runtime may slow the session down while its own menu is in front, so the check waits.
    if (xr.native.visibilityState !== 'visible' || timing.interval === 0) return;
    this.record(running, timing);
    if (running.seconds < running.step.seconds) {
      this.attempt(running.step, () => running.script.tick?.(running.seconds));
    } else {
      this.endStep();
    }
  }

  private record(running: RunningStep, timing: FrameTiming): void {
    const { drawCalls, triangles } = this.headset.options.renderer.lastFrame;
    running.timings.push(timing);
    running.seconds += timing.interval / 1000;
    running.drawCalls = Math.max(running.drawCalls, drawCalls);
    running.triangles = Math.max(running.triangles, triangles);
  }

  private beginNextStep(): void {
    const step = CHECK_STEPS[this.steps.length];
    if (!step) return this.stop();
    const detail = `check ${this.steps.length + 1} of ${CHECK_STEPS.length}`;
    this.headset.windows.cards.announcement.value = [
      { kind: 'heading', text: step.name, detail },
      { kind: 'text', text: step.instruction },
      { kind: 'buttons', label: 'Check', actions: [{ label: 'Stop the check', run: () => this.stop() }] },
    ];
    const script = this.attempt(step, () => step.begin(this.headset)) ?? {};
    this.running = { step, script, timings: [], seconds: 0, drawCalls: 0, triangles: 0 };
  }

  private endStep(): void {
    const { running } = this;
    if (!running) return;
    this.running = undefined;
    const { step, script, timings, drawCalls, triangles } = running;
    this.attempt(step, () => script.end?.());
    this.readGlErrors(step);
    const period = 1000 / (this.headset.options.xr.native.frameRate || TARGET_FRAME_RATE);
    const intervals = timings.map(({ interval }) => interval);
    this.steps.push({
      name: step.name,
      frames: timings.length,
      lateFrames: intervals.filter((interval) => interval > LATE_INTERVAL * period).length,
      frameInterval: percentilesOf(intervals),
      scriptTime: percentilesOf(timings.map(({ scriptTime }) => scriptTime)),
      drawCalls,
      triangles: Math.round(triangles),
      heapMegabytes: heapMegabytes(),
    });
  }

  /** Asking for errors waits for the GPU, so it is done only between steps. */
  private readGlErrors({ name }: CheckStep): void {
    const { gl } = this.headset.options.renderer.gpu;
    for (let code = gl.getError(); code !== gl.NO_ERROR; code = gl.getError())
      this.listener.onError(`${name}: WebGL error 0x${code.toString(16)}`);
  }

  private attempt<Result>({ name }: CheckStep, work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      this.listener.onError(`${name}: ${messageOf(error)}`);
      return undefined;
    }
  }

  private countEvent(source: XRInputSource, type: string): void {
    const { events } = this.inputReportOf(source);
    events[type] = (events[type] ?? 0) + 1;
  }

  /** Sources that are alike share a report, since each pinch is a new source. */
  private inputReportOf(source: XRInputSource): InputReport {
    const description = describeInput(source);
    const key = JSON.stringify(description);
    const report = this.inputs.get(key) ?? { ...description, events: {} };
    this.inputs.set(key, report);
    return report;
  }
}
