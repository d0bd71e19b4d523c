/** Keeps a promise that is awaited later, or never, from counting as an unhandled rejection. */
export function markHandled<Result>(promise: Promise<Result>): Promise<Result> {
  promise.catch(() => undefined);
  return promise;
}
