/** In milliseconds. Fetching the whole app waits this long, so that it does not slow the first view. */
const PAUSE = 2500;

/** Lets the app start without its server from the next visit on. A browser that refuses, as over a self-made certificate, just goes without. */
export function keepForOffline(): void {
  if (!import.meta.env.PROD || !('serviceWorker' in navigator)) return;
  setTimeout(() => void navigator.serviceWorker.register('service-worker.js').catch(() => undefined), PAUSE);
}
