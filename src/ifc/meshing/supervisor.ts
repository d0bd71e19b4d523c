import { markHandled } from '../mark-handled';
import type { Mesher, MesherName, RawBatch, StartMesher } from './mesher';

/** A mesher that has been told to open a file. */
export type StartedMesher = readonly [mesher: Mesher, opened: Promise<void>];

export interface MeshingOptions {
  readonly start: StartMesher;
  /** How long one request may take before it counts as a stall, in milliseconds. */
  readonly timeout?: number;
  /** A web-ifc that is already opening the file as it was given, in the hope that it needs no rewriting. */
  readonly startedEarly?: StartedMesher;
}

export interface MeshedSlice {
  readonly batch: RawBatch;
  /** A mesher that has just started numbers its shapes from 0 again. */
  readonly isFirstSinceStart: boolean;
}

/** The express ids of the products that one request asks for. */
type Slice = readonly number[];

/** In milliseconds. */
const DEFAULT_TIMEOUT = 20_000;
const MOST_RESTARTS = 8;
/** The first slice is small, so that something shows at once. */
const FIRST_SLICE_SIZE = 8;
const LARGEST_SLICE_SIZE = 1024;
/** Slices grow while they take less than this, in milliseconds. */
const TARGET_SLICE_TIME = 150;
/** The mesher works this many slices ahead of whoever takes its results. */
const SLICES_IN_FLIGHT = 3;

/** Returns at once, so that the file opens while the caller does something else. */
export function launchMesher({ start }: MeshingOptions, name: MesherName, bytes: Uint8Array): StartedMesher {
  const mesher = start(name);
  return [mesher, markHandled(mesher.open(bytes))];
}

export const closeMesher = ([mesher]: StartedMesher): void => mesher.close();

/** Hands out products in slices, whose size adapts to the mesher's speed. */
class SliceQueue {
  private readonly retries: Slice[] = [];
  private nextIndex = 0;
  private sliceSize = FIRST_SLICE_SIZE;

  constructor(private readonly expressIds: readonly number[]) {}

  get isEmpty(): boolean {
    return this.retries.length === 0 && this.nextIndex >= this.expressIds.length;
  }

  take(): Slice {
    const retry = this.retries.shift();
    if (retry) return retry;
    const start = this.nextIndex;
    this.nextIndex += this.sliceSize;
    return this.expressIds.slice(start, this.nextIndex);
  }

  /** Puts slices back at the front. */
  retry(slices: readonly Slice[]): void {
    this.retries.unshift(...slices);
  }

  /** @param elapsed how long the last slice took, in milliseconds */
  adaptSize(elapsed: number): void {
    this.sliceSize =
      elapsed < TARGET_SLICE_TIME
        ? Math.min(LARGEST_SLICE_SIZE, Math.ceil(this.sliceSize * 1.5))
        : Math.max(FIRST_SLICE_SIZE, Math.ceil(this.sliceSize * 0.85));
  }
}

/** Feeds one mesher a file slice by slice, and restarts it when it crashes or stalls. */
export class MesherSupervisor {
  /** How often the mesher crashed or stalled. */
  failures = 0;

  /** @param limits the file's size in bytes, and the timeout in milliseconds */
  constructor(
    private started: StartedMesher,
    private readonly restart: () => Promise<StartedMesher>,
    private readonly limits: { readonly fileSize: number; readonly timeout: number | undefined },
  ) {}

  /** @param isLastResort whether the products of a failed slice are tried again one by one */
  async *mesh(expressIds: readonly number[], isLastResort: boolean): AsyncGenerator<MeshedSlice> {
    const queue = new SliceQueue(expressIds);
    for (let restarts = 0; !queue.isEmpty && restarts <= MOST_RESTARTS; restarts++) {
      if (restarts > 0) this.started = await this.restart();
      const [mesher, opened] = this.started;
      // A larger file takes longer to open, so a second more is allowed for each megabyte.
      const extraTime = this.limits.fileSize / 1000;
      const success = opened.then(() => true);
      const isOpen = await this.withTimeout(success, extraTime);
      if (!isOpen) return;
      yield* this.meshUntilFailure(mesher, queue, isLastResort);
    }
  }

  close(): void {
    closeMesher(this.started);
  }

  private async *meshUntilFailure(
    mesher: Mesher,
    queue: SliceQueue,
    isLastResort: boolean,
  ): AsyncGenerator<MeshedSlice> {
    const inFlight: { ids: Slice; result: Promise<RawBatch> }[] = [];
    for (let isFirstSinceStart = true; ; isFirstSinceStart = false) {
      while (!queue.isEmpty && inFlight.length < SLICES_IN_FLIGHT) {
        const ids = queue.take();
        inFlight.push({ ids, result: markHandled(mesher.mesh(ids)) });
      }
      const oldest = inFlight.shift();
      if (!oldest) return;
      const waitingSince = performance.now();
      const batch = await this.withTimeout(oldest.result);
      if (!batch) {
        mesher.close();
        const oneByOne = isLastResort && oldest.ids.length > 1 ? oldest.ids.map((id) => [id]) : [];
        queue.retry([...oneByOne, ...inFlight.map(({ ids }) => ids)]);
        return;
      }
      yield { batch, isFirstSinceStart };
      queue.adaptSize(performance.now() - waitingSince);
    }
  }

  /** Returns undefined, and counts a failure, if the work fails or takes too long. */
  private async withTimeout<Result>(work: Promise<Result>, extraTime = 0): Promise<Result | undefined> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const timedOut = new Promise<undefined>((resolve) => {
      timer = setTimeout(() => resolve(undefined), (this.limits.timeout ?? DEFAULT_TIMEOUT) + extraTime);
    });
    const result = await Promise.race([work.catch(() => undefined), timedOut]);
    clearTimeout(timer);
    if (result === undefined) this.failures++;
    return result;
  }
}
