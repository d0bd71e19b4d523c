import { type Remote, wrap } from 'comlink';
import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import { Worker } from 'node:worker_threads';
import { messageOf } from '../../ifc/input-error';
import { markHandled } from '../../ifc/mark-handled';
import { HttpError } from '../http-error';
import type { ModelService } from './model-thread';

/** The main thread's handle on a thread that works on one model. */
export class ModelWorker {
  pendingCalls = 0;
  isAlive = true;
  private readonly thread: Worker;
  private readonly service: Remote<ModelService>;
  /** Rejects when the thread ends, so that no call waits for ever. */
  private readonly ended: Promise<never>;

  constructor(sourcePath: string) {
    // The build puts the thread's script beside this program.
    const script = new URL(/* @vite-ignore */ './model-thread.js', import.meta.url);
    this.thread = new Worker(script, { workerData: sourcePath });
    this.thread.setMaxListeners(0);
    this.service = wrap(nodeEndpoint(this.thread));
    const ended = new Promise<never>((_, reject) => {
      this.thread.once('error', reject);
      this.thread.once('exit', () => reject(new Error('the server stopped reading it')));
    });
    this.ended = markHandled(
      ended.finally(() => {
        this.isAlive = false;
      }),
    );
  }

  onProgress(listener: (fraction: number) => void): void {
    // Comlink's own messages come this way too, and have no fraction.
    this.thread.on('message', ({ fraction }: { fraction?: number }) => {
      if (fraction !== undefined) listener(fraction);
    });
  }

  async call<Result>(task: (service: Remote<ModelService>) => Promise<Result>): Promise<Result> {
    this.pendingCalls++;
    try {
      return await Promise.race([task(this.service), this.ended]);
    } catch (error) {
      throw new HttpError(422, messageOf(error));
    } finally {
      this.pendingCalls--;
    }
  }

  stop(): void {
    this.isAlive = false;
    void this.thread.terminate();
  }
}
