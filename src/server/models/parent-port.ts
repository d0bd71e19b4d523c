import { type MessagePort, parentPort } from 'node:worker_threads';

/** Gives a worker thread's port to the thread that started it. */
export function requireParentPort(): MessagePort {
  if (!parentPort) throw new Error('This script runs only as a worker thread.');
  return parentPort;
}
