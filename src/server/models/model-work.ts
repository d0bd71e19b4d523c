import { type Remote, wrap } from 'comlink';
import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import { Worker } from 'node:worker_threads';
import type { QueryName } from '../../ifc/ifc-queries';
import { messageOf } from '../../ifc/input-error';
import { quietly } from '../../ifc/quietly';
import { Refusal } from '../http/http';
import { diskTrouble, namesIn } from '../storage/disk';
import type { ModelStore } from './model-store';
import type { ModelService } from './model-thread';

const MOST_READERS = 3;
const MOST_QUESTIONS = 200;
const IDLE_TIME = 300_000;
const LONGEST_ANSWER = 300_000;
const FAILURE_KEPT = 20_000;

class ModelThread {
  waiting = 0;
  isAlive = true;
  readonly worker: Worker;
  private readonly service: Remote<ModelService>;
  private readonly death: Promise<never>;

  constructor(path: string) {
    // The build puts the thread's script beside this program.
    this.worker = new Worker(new URL(/* @vite-ignore */ './model-thread.js', import.meta.url), {
      workerData: path,
    });
    this.service = wrap(nodeEndpoint(this.worker.setMaxListeners(0)));
    this.death = quietly(
      new Promise<never>((_, reject) => {
        this.worker
          .once('error', reject)
          .once('exit', () => reject(new Error('the server stopped reading it')));
      }).finally(() => (this.isAlive = false)),
    );
  }

  async call<Result>(work: (service: Remote<ModelService>) => Promise<Result>): Promise<Result> {
    this.waiting++;
    try {
      return await Promise.race([work(this.service), this.death]);
    } catch (error) {
      throw new Refusal(422, messageOf(error));
    } finally {
      this.waiting--;
    }
  }

  stop(): void {
    this.isAlive = false;
    void this.worker.terminate();
  }
}

/** Prepares models one at a time, and keeps the few that are being asked about open. */
export class ModelWork {
  private readonly preparing = new Map<string, { fraction: number; failure?: Error }>();
  private queue = Promise.resolve();
  /** The latest used last. */
  private readonly readers = new Map<string, { thread: ModelThread; idle?: NodeJS.Timeout }>();

  constructor(private readonly models: ModelStore) {}

  /** How far a model's preparation has got, which this starts if need be. 1 is ready. */
  async progressOf(sha256: string): Promise<number> {
    if ((await namesIn(this.models.preparedOf(sha256))).length > 0) return 1;
    const state = this.preparing.get(sha256) ?? this.prepare(sha256);
    if (state.failure) throw state.failure;
    return state.fraction;
  }

  async answer(sha256: string, name: QueryName, details: string): Promise<string | Uint8Array> {
    const known = this.readers.get(sha256);
    const reader = known?.thread.isAlive ? known : { thread: new ModelThread(this.models.sourceOf(sha256)) };
    const { thread } = reader;
    if (thread.waiting >= MOST_QUESTIONS) throw new Refusal(503, 'the server is busy with this model');
    this.readers.delete(sha256);
    for (const [other, each] of [...this.readers].slice(0, 1 - MOST_READERS))
      if (each.thread.waiting === 0) this.readers.delete((each.thread.stop(), other));
    this.readers.set(sha256, reader);
    const patience = setTimeout(() => thread.stop(), LONGEST_ANSWER);
    try {
      return await thread.call<string | Uint8Array>((service) => service.answer(name, details));
    } finally {
      clearTimeout(patience);
      clearTimeout(reader.idle);
      reader.idle = setTimeout(() => thread.waiting === 0 && thread.stop(), IDLE_TIME);
    }
  }

  private prepare(sha256: string): { fraction: number; failure?: Error } {
    const state: { fraction: number; failure?: Error } = { fraction: 0 };
    this.preparing.set(sha256, state);
    this.queue = this.queue.then(async () => {
      const thread = new ModelThread(this.models.sourceOf(sha256));
      thread.worker.on(
        'message',
        ({ fraction }: { fraction?: number }) => (state.fraction = fraction ?? state.fraction),
      );
      try {
        const code = await thread.call((service) => service.prepare(this.models.preparedOf(sha256)));
        if (code)
          throw new Refusal(507, diskTrouble({ code }) ?? `the server could not prepare it (${code})`);
      } catch (error) {
        state.failure = error as Error;
      }
      thread.stop();
      setTimeout(() => this.preparing.delete(sha256), FAILURE_KEPT);
    });
    return state;
  }
}
