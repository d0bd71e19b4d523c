import { quietly } from '../quietly';
import type { Mesher, MesherName, RawBatch, StartMesher } from './mesher';

/** A mesher, and its opening of the file. */
export type Started = readonly [Mesher, Promise<void>];

export interface Supervision {
  readonly start: StartMesher;
  /** How long one request may take before it counts as a stall, in milliseconds. */
  readonly patience?: number;
  /** web-ifc, set to open the file as it was given, before anyone knew whether that would suit it. */
  readonly headStart?: Started;
}

export interface Delivery {
  readonly batch: RawBatch;
  /** Set on the first batch after the mesher started, which numbers its shapes from 0 again. */
  readonly isFresh: boolean;
}

const DEFAULT_PATIENCE = 20_000;
const MOST_RESTARTS = 8;
/** The first slice is small, so that something shows at once. Later ones grow while they stay this quick. */
const FIRST_SLICE = 8;
const LARGEST_SLICE = 1024;
const SLICE_TIME = 150;
/** The mesher works this many slices ahead of whoever takes its results. */
const LEAD = 3;

/** Opening goes on while the caller does something else. */
export function launch({ start }: Supervision, name: MesherName, bytes: Uint8Array): Started {
  const mesher = start(name);
  return [mesher, quietly(mesher.open(bytes))];
}

/** Feeds one mesher a file slice by slice, and starts it afresh when it crashes or stalls. */
export class Supervisor {
  /** How often the mesher crashed or stalled. */
  failures = 0;

  /** @param limits the file's size in bytes, and the supervision's patience */
  constructor(
    private started: Started,
    private readonly restart: () => Promise<Started>,
    private readonly limits: { readonly size: number; readonly patience: number | undefined },
  ) {}

  /** @param isLastResort whether the products of a failed slice are tried again one by one */
  async *mesh(expressIds: readonly number[], isLastResort: boolean): AsyncGenerator<Delivery> {
    const waiting: (readonly number[])[] = [];
    let next = 0;
    let sliceSize = FIRST_SLICE;
    const takeSlice = () => waiting.shift() ?? expressIds.slice(next, (next += sliceSize));
    const hasWork = () => waiting.length > 0 || next < expressIds.length;

    for (let restarts = 0; hasWork() && restarts <= MOST_RESTARTS; restarts++) {
      if (restarts > 0) this.started = await this.restart();
      const [mesher, opened] = this.started;
      // Opening takes its time by the size of the file: a second more is allowed for each megabyte.
      if (
        !(await this.inTime(
          opened.then(() => true),
          this.limits.size / 1000,
        ))
      )
        return;
      const underWay: { ids: readonly number[]; result: Promise<RawBatch> }[] = [];
      for (let isFresh = true; hasWork() || underWay.length > 0; isFresh = false) {
        while (hasWork() && underWay.length < LEAD) {
          const ids = takeSlice();
          underWay.push({ ids, result: quietly(mesher.mesh(ids)) });
        }
        const { ids, result } = underWay.shift()!;
        const asked = performance.now();
        const batch = await this.inTime(result);
        if (!batch) {
          mesher.close();
          waiting.unshift(
            ...(isLastResort && ids.length > 1 ? ids.map((id) => [id]) : []),
            ...underWay.map((slice) => slice.ids),
          );
          break;
        }
        yield { batch, isFresh };
        const isQuick = performance.now() - asked < SLICE_TIME;
        sliceSize = isQuick
          ? Math.min(LARGEST_SLICE, Math.ceil(sliceSize * 1.5))
          : Math.max(FIRST_SLICE, Math.ceil(sliceSize * 0.85));
      }
    }
  }

  close(): void {
    this.started[0].close();
  }

  /** Undefined if the work fails or takes too long. */
  private async inTime<Result>(work: Promise<Result>, extra = 0): Promise<Result | undefined> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const late = new Promise<undefined>((resolve) => {
      timer = setTimeout(() => resolve(undefined), (this.limits.patience ?? DEFAULT_PATIENCE) + extra);
    });
    const result = await Promise.race([work.catch(() => undefined), late]);
    clearTimeout(timer);
    if (result === undefined) this.failures++;
    return result;
  }
}
