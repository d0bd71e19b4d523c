import type { Surveyors } from '../drawing/survey';
import type { Projection } from '../geometry/projection/project';

/** Each job gets a worker of its own, so that cancelling can simply end it. */
export const projectAside: Surveyors['project'] = (job, report, signal) => {
  const worker = new Worker(new URL('./projection-worker.ts', import.meta.url), { type: 'module' });
  return new Promise<Projection>((resolve, reject) => {
    worker.addEventListener('message', ({ data }: MessageEvent<Projection | number>) =>
      typeof data === 'number' ? report(data) : resolve(data),
    );
    worker.addEventListener('error', (event) => {
      event.preventDefault();
      reject(new Error(`the projection stopped unexpectedly (${event.message || 'it could not be loaded'})`));
    });
    signal.addEventListener('abort', () => reject(signal.reason as Error));
    worker.postMessage(job);
  }).finally(() => worker.terminate());
};
