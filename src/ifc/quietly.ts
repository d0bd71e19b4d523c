/** For a promise that is awaited later or never, so that its failure does not count as unhandled. */
export function quietly<Result>(promise: Promise<Result>): Promise<Result> {
  promise.catch(() => undefined);
  return promise;
}
