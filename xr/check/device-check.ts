import { effect, type ReadonlySignal, signal, untracked } from '@preact/signals-core';
import type { Display } from '../../src/app/display';
import { download } from '../../src/app/download';
import type { OpenReview } from '../../src/app/open-review';
import type { Session } from '../../src/app/session';
import type { VrEntry } from '../../src/app/vr-entry';
import { messageOf } from '../../src/ifc/input-error';
import { ICONS } from '../../src/ui/icons';
import type { Action, Panel, Row } from '../../src/ui/panel';
import type { Headset } from '../headset';
import { type CheckResult, CheckRun } from './check-run';
import { describeBrowser } from './device-facts';
import type { DeviceReport } from './report';
import { reportRows } from './report-rows';

const FILE_NAME = 'sitewalk-device-check.json';
const MOST_ERRORS = 50;
const INVITATION =
  'Press Enter VR. The check then runs by itself for a minute, and saves a report. ' +
  'It does not change your review, and sends nothing anywhere.';
const NOT_RUN: CheckResult = { isComplete: false, session: null, inputs: [], steps: [] };

export interface DeviceCheckOptions {
  readonly session: Session;
  readonly display: Display;
  readonly vr: Pick<VrEntry, 'obstacle' | 'failures'>;
  readonly headset: ReadonlySignal<Headset | undefined>;
}

/** With `?check`, this runs scripted steps on the first visit to VR, and shows and saves a report of them. */
export class DeviceCheck {
  /** It is undefined while the check is still to run. */
  private readonly result = signal<CheckResult | undefined>(undefined);
  private readonly errors = new Set<string>();
  private readonly panel: Panel = { title: 'Device check', icon: ICONS.headset, rows: () => this.rows() };

  constructor(private readonly options: DeviceCheckOptions) {}

  start(): void {
    const { session, headset, vr } = this.options;
    addEventListener('error', ({ message }) => this.addError(message));
    addEventListener('unhandledrejection', ({ reason }) => this.addError(messageOf(reason)));
    vr.failures.listen((text) => this.addError(text));
    effect(() => {
      const review = session.current.value;
      return review && untracked(() => this.joinReview(review));
    });
    effect(() => {
      const current = headset.value;
      if (!current || this.result.value) return undefined;
      const run = untracked(() => this.runIn(current));
      return () => run.stop();
    });
  }

  /** Returns the function that leaves it. */
  private joinReview({ ui, workspace }: OpenReview): () => void {
    const places = { tab: { group: 'inspect', order: 0 }, menuOrder: 0, simpleOrder: 0 } as const;
    const removePanel = ui.add({ panels: [{ name: 'deviceCheck', panel: this.panel, ...places }] });
    const stopListening = workspace.faults.faults.listen(({ part, error }) =>
      this.addError(`${part}: ${messageOf(error)}`),
    );
    return () => {
      removePanel();
      stopListening();
    };
  }

  private runIn(headset: Headset): CheckRun {
    const onEnd = (result: CheckResult) => {
      this.result.value = result;
      headset.windows.handWindow.layout.show(this.panel);
      headset.windows.float();
      this.save();
    };
    return new CheckRun(headset, { onError: (text) => this.addError(text), onEnd });
  }

  private addError(text: string): void {
    if (this.errors.size < MOST_ERRORS) this.errors.add(text);
  }

  private reportOf(result: CheckResult): DeviceReport {
    const { session, display, vr } = this.options;
    const models = session.current.peek()?.workspace.models ?? [];
    const obstacle = vr.obstacle.peek();
    return {
      format: 'sitewalk-device-check',
      version: 1,
      date: new Date().toISOString(),
      browser: describeBrowser(display.renderer.peek()?.gpu),
      elements: models.reduce((sum, model) => sum + model.solids.length, 0),
      ...result,
      errors: obstacle ? [obstacle, ...this.errors] : [...this.errors],
    };
  }

  /** Before any run, the report still tells why VR could not be entered. */
  private save(): void {
    const report = this.reportOf(this.result.peek() ?? NOT_RUN);
    download(FILE_NAME, new TextEncoder().encode(`${JSON.stringify(report, null, 2)}\n`));
  }

  private rows(): Row[] {
    const result = this.result.value;
    const runAgain = () => {
      this.errors.clear();
      this.options.headset.value?.windows.dismiss();
      this.result.value = undefined;
    };
    const actions: Action[] = [{ label: 'Save the report', icon: ICONS.save, run: () => this.save() }];
    if (result) actions.push({ label: 'Check again', icon: ICONS.play, run: runAgain });
    const buttons: Row = { kind: 'buttons', label: 'Report', actions };
    if (result) return [buttons, ...reportRows(this.reportOf(result))];
    return [{ kind: 'text', text: this.options.vr.obstacle.value ?? INVITATION }, buttons];
  }
}
