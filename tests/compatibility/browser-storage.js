// These functions run in the page. Bytes are kept as base64, so that the result can be a JSON file.

/** Gives the autosaved reviews and the preferences of the page's origin. */
export async function readStorage() {
  const settled = (request) =>
    new Promise((resolve) => {
      request.onsuccess = () => resolve(request.result);
    });
  const toBase64 = (bytes) => btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  const database = await settled(indexedDB.open('sitewalk-reviews'));
  const store = database.transaction('reviews').objectStore('reviews');
  const [keys, values] = await Promise.all([settled(store.getAllKeys()), settled(store.getAll())]);
  database.close();
  const reviews = values.map(({ format, update, personal }, i) => ({
    key: keys[i],
    format,
    update: toBase64(update),
    personal: toBase64(personal),
  }));
  return { reviews, localStorage: { ...localStorage } };
}

/** Puts back what `readStorage` gave, where release 1 kept it. */
export async function writeStorage(stored) {
  const fromBase64 = (text) => Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  const opening = indexedDB.open('sitewalk-reviews');
  opening.onupgradeneeded = () => opening.result.createObjectStore('reviews');
  await new Promise((resolve) => {
    opening.onsuccess = resolve;
  });
  const transaction = opening.result.transaction('reviews', 'readwrite');
  for (const { key, format, update, personal } of stored.reviews) {
    const value = { format, update: fromBase64(update), personal: fromBase64(personal) };
    transaction.objectStore('reviews').put(value, key);
  }
  await new Promise((resolve) => {
    transaction.oncomplete = resolve;
  });
  opening.result.close();
  Object.assign(localStorage, stored.localStorage);
}

/** Puts a project's files, each as its path and its bytes, where the page keeps them. */
export async function writeProjectFiles(files) {
  const opening = indexedDB.open('sitewalk-projects');
  opening.onupgradeneeded = () => {
    const store = opening.result.createObjectStore('files');
    for (const [path, numbers] of files) {
      const bytes = Uint8Array.from(numbers);
      store.put(path.includes('/blobs/') ? new Blob([bytes]) : bytes, path);
    }
  };
  await new Promise((resolve) => {
    opening.onsuccess = resolve;
  });
  opening.result.close();
}
