// The build puts FILES and VERSION in front of this, so each build has a worker and a cache of its own.
/* global FILES, VERSION */
const { scope } = self.registration;
const PREFIX = `sitewalk ${scope} `;
const CACHE = `sitewalk ${scope} ${VERSION}`;
const addresses = new Set(FILES.map((name) => new URL(name, scope).href));

self.addEventListener('install', (event) =>
  event.waitUntil(caches.open(CACHE).then((cache) => cache.addAll([scope, ...addresses]))),
);

self.addEventListener('activate', (event) => {
  const isOld = (name) => name.startsWith(PREFIX) && name !== CACHE;
  const tidy = async () =>
    Promise.all((await caches.keys()).filter(isOld).map((name) => caches.delete(name)));
  event.waitUntil(tidy().then(() => self.clients.claim()));
});

/** The server's page comes first, since it says which models to open. It is kept only if it runs on this cache's files. */
async function page(request) {
  const cache = await caches.open(CACHE);
  try {
    const response = await fetch(request);
    const script = /<script[^>]* src="([^"]+)"/.exec(await response.clone().text())?.[1];
    if (response.ok && addresses.has(new URL(script, scope).href))
      await cache.put(scope, response.clone()).catch(() => undefined);
    return response;
  } catch {
    return (await cache.match(scope)) ?? Response.error();
  }
}

self.addEventListener('fetch', (event) => {
  const { request } = event;
  const address = request.url.replace(/[?#].*/, '');
  if (request.mode === 'navigate' && [scope, `${scope}index.html`].includes(address))
    event.respondWith(page(request));
  else if (request.method === 'GET' && addresses.has(address) && address.startsWith(`${scope}assets/`))
    event.respondWith(
      caches.match(address, { cacheName: CACHE, ignoreVary: true }).then((kept) => kept ?? fetch(request)),
    );
  else if (addresses.has(address))
    event.respondWith(
      fetch(request).catch(() => caches.match(address, { cacheName: CACHE, ignoreVary: true })),
    );
});
