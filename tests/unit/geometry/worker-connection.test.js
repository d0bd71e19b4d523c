import { expose, wrap } from 'comlink';
import { afterEach, expect, it, vi } from 'vitest';
import { ProjectionThread } from '../../../src/app/workers/projection-thread';
import { WorkerConnection } from '../../../src/app/workers/worker-connection';
import { packProjection } from '../../../src/geometry/hidden-lines/packing';
import { planeFrameOf } from '../../../src/geometry/math/plane';
import { UP } from '../../../src/geometry/math/vector';

const JOB = { frame: planeFrameOf({ origin: [0, 0, 0], normal: UP }), size: [1, 1], depth: 1, solids: [] };
const NO_LINES = { cuts: [], visible: [], minor: [], hidden: [] };
const never = () => new Promise(() => undefined);

/** Makes a port that behaves as a worker. `serviceFor` is given the worker's own end of the channel. */
function fakeWorker(serviceFor) {
  const { port1, port2 } = new MessageChannel();
  expose(serviceFor(port2), port2);
  return Object.assign(port1, { terminate: vi.fn(() => port1.close()) });
}

/** Gives the n-th worker that is started the n-th of these functions as its `project`. */
function stubProjectionWorkers(...projectors) {
  const workers = [];
  vi.stubGlobal('Worker', function Worker() {
    const project = projectors[workers.length];
    const worker = fakeWorker((page) => ({ project: () => project(page) }));
    workers.push(worker);
    return worker;
  });
  return workers;
}

afterEach(() => vi.unstubAllGlobals());

it('fails pending and later calls when a worker dies', async () => {
  const worker = fakeWorker(() => ({ work: never }));
  const connection = new WorkerConnection(worker, 'the reader');
  const pending = connection.call((service) => service.work());
  worker.dispatchEvent(new Event('error'));
  await expect(pending).rejects.toThrow('the reader stopped unexpectedly (it could not be loaded)');
  await expect(connection.call((service) => service.work())).rejects.toThrow('the reader has stopped');
  expect(worker.terminate).toHaveBeenCalled();
});

it('reports the progress of each projection, and keeps the worker between them', async () => {
  const workers = stubProjectionWorkers((page) => {
    void wrap(page)(0.5);
    return packProjection(NO_LINES);
  });
  const thread = new ProjectionThread();
  thread.prepare();
  for (const report of [vi.fn(), vi.fn()]) {
    const controller = new AbortController();
    expect(await thread.project(JOB, report, controller.signal)).toEqual(NO_LINES);
    expect(report.mock.calls).toEqual([[0.5]]);
    controller.abort();
  }
  expect(workers).toHaveLength(1);
  expect(workers[0].terminate).not.toHaveBeenCalled();
  thread.stop();
});

it('ends the worker of a projection that is cancelled or throws, and starts another for the next', async () => {
  const runOutOfMemory = () => Promise.reject(new RangeError('out of memory'));
  const workers = stubProjectionWorkers(never, runOutOfMemory, () => packProjection(NO_LINES));
  const thread = new ProjectionThread();
  const project = (controller = new AbortController()) => thread.project(JOB, vi.fn(), controller.signal);

  const controller = new AbortController();
  const cancelled = project(controller);
  controller.abort(new Error('it was cancelled'));
  await expect(cancelled).rejects.toThrow('it was cancelled');
  await expect(project()).rejects.toThrow('the projection stopped unexpectedly (RangeError: out of memory)');
  expect(await project()).toEqual(NO_LINES);
  expect(workers.map(({ terminate }) => terminate.mock.calls.length)).toEqual([1, 1, 0]);
  thread.stop();
});
