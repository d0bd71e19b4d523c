const internalsByObject = new WeakMap();

/** The spec's internal state of an object, which a page cannot reach. */
export function internalsOf(object) {
  const internals = internalsByObject.get(object);
  if (!internals) throw new TypeError('The object is not of the type that WebXR wants here.');
  return internals;
}

/** Gives an object its internal state, and attributes that are read-only and that spreading does not copy. */
export function define(object, attributes, internals = {}) {
  internalsByObject.set(object, internals);
  for (const [name, { get, value }] of Object.entries(Object.getOwnPropertyDescriptors(attributes)))
    Object.defineProperty(object, name, { get: get ?? (() => value) });
  return object;
}

export const invalidState = (message) => new DOMException(message, 'InvalidStateError');
export const notSupported = (message) => new DOMException(message, 'NotSupportedError');

/** Resolves in a task of its own. A timer would be held back by 4 ms. */
export function nextTask() {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(undefined);
  });
}

export const fire = (target, type, attributes = {}) =>
  target.dispatchEvent(define(new Event(type), attributes));
