import { whileActive, XRFrame, XRReferenceSpace } from './frame.js';
import { define, fire, internalsOf, invalidState, nextTask, notSupported } from './idl.js';
import { at, compose } from './pose.js';

/** A runtime may change the rate only after it has been given frames. */
const FRAMES_UNTIL_NEW_RATE = 3;

export class XRSession extends EventTarget {
  constructor(device, mode, features) {
    super();
    const { profile } = device;
    const state = {
      device,
      mode,
      features,
      hasEnded: false,
      visibility: 'visible',
      frameRate: profile.frameRate ?? null,
      active: { depthNear: 0.1, depthFar: 1000, baseLayer: null, layers: [] },
      pending: null,
      callbacks: new Map(),
      lastHandle: 0,
      inputs: [],
      referenceSpaces: [],
      afterFrames: [],
    };
    const attributes = {
      environmentBlendMode: mode === 'immersive-ar' ? 'alpha-blend' : 'opaque',
      interactionMode: 'world-space',
      isSystemKeyboardSupported: profile.hasSystemKeyboard ?? false,
      supportedFrameRates: profile.frameRates ? Float32Array.from(profile.frameRates) : null,
      enabledFeatures: profile.listsFeatures === false ? undefined : Object.freeze(features),
      inputSources: inputSourceArray(state.inputs),
      get frameRate() {
        return state.frameRate;
      },
      get visibilityState() {
        return state.visibility;
      },
      get renderState() {
        const { layers, ...rest } = state.active;
        return define({}, profile.features.includes('layers') ? { ...rest, layers } : rest);
      },
    };
    define(this, attributes, state);
    state.viewerSpace = new XRReferenceSpace(this, () => (device.isHeadTracked ? device.head : undefined));
    state.frame = new XRFrame(this, true);
  }

  updateRenderState(init = {}) {
    const state = internalsOf(this);
    const { baseLayer, layers } = init;
    const { profile } = state.device;
    if (state.hasEnded) throw invalidState('The session has ended.');
    if (baseLayer && layers) throw notSupported('Set either baseLayer or layers.');
    if (layers && !profile.features.includes('layers')) throw notSupported('There is no Layers module.');
    if (baseLayer && profile.refusesBaseLayerWithLayers && state.features.includes('layers'))
      throw notSupported('A session with the layers feature takes no baseLayer.');
    if ([baseLayer ?? [], layers ?? []].flat().some((layer) => internalsOf(layer).session !== this))
      throw invalidState('The layer belongs to another session.');
    state.pending = { ...(state.pending ?? state.active), ...init };
    if (baseLayer) state.pending.layers = [];
    if (layers) state.pending.baseLayer = null;
  }

  async updateTargetFrameRate(rate) {
    const state = internalsOf(this);
    if (state.frameRate === null || state.hasEnded) throw invalidState('The frame rate cannot be set.');
    if (!this.supportedFrameRates.includes(rate)) throw new TypeError('That frame rate is not supported.');
    for (let count = 0; count < FRAMES_UNTIL_NEW_RATE; count++)
      await new Promise((resolve) => state.afterFrames.push(resolve));
    state.frameRate = rate;
    fire(this, 'frameratechange', { session: this });
  }

  async requestReferenceSpace(type) {
    const { device, features, viewerSpace, referenceSpaces } = internalsOf(this);
    await nextTask();
    if (!features.includes(type)) throw notSupported(`The session was not granted ${type}.`);
    if (type === 'viewer') return viewerSpace;
    const height = type === 'local' ? 1.6 : 0;
    const space = new XRReferenceSpace(this, () => compose(device.floorOrigin, at([0, height, 0])));
    referenceSpaces.push(space);
    return space;
  }

  requestAnimationFrame(callback) {
    const state = internalsOf(this);
    if (state.hasEnded) return 0;
    state.callbacks.set(++state.lastHandle, callback);
    return state.lastHandle;
  }

  cancelAnimationFrame(handle) {
    internalsOf(this).callbacks.delete(handle);
  }

  async end() {
    const state = internalsOf(this);
    if (state.hasEnded) throw invalidState('The session has ended.');
    state.hasEnded = true;
    state.device.session = undefined;
    await nextTask();
    fire(this, 'end', { session: this });
  }
}

/** It is live, and is no array. */
function inputSourceArray(inputs) {
  const array = { [Symbol.iterator]: () => inputs.map(({ source }) => source).values() };
  return define(array, {
    get length() {
      return inputs.length;
    },
  });
}

export function layersOf(session) {
  const { baseLayer, layers } = internalsOf(session).active;
  return baseLayer ? [baseLayer] : layers;
}

/** The spec's "XR animation frame". Gives whether any callback ran. */
export function runAnimationFrame(session) {
  const state = internalsOf(session);
  const isRendered = state.visibility !== 'hidden' && layersOf(session).length > 0;
  const callbacks = isRendered ? [...state.callbacks.values()] : [];
  if (isRendered) state.callbacks.clear();
  whileActive(state.frame, () => {
    for (const callback of callbacks) {
      try {
        callback(state.device.time, state.frame);
      } catch (error) {
        state.device.violations.push(`A frame callback threw: ${error.stack}`);
      }
    }
  });
  if (callbacks.length > 0) for (const resolve of state.afterFrames.splice(0)) resolve();
  state.active = state.pending ?? state.active;
  state.pending = null;
  return callbacks.length > 0;
}

export class XRSystem extends EventTarget {
  constructor(device) {
    super();
    define(this, {}, { device });
  }

  async isSessionSupported(mode) {
    return internalsOf(this).device.profile.modes.includes(mode);
  }

  async requestSession(mode, { requiredFeatures = [], optionalFeatures = [] } = {}) {
    const { device } = internalsOf(this);
    const { modes, features } = device.profile;
    if (!device.hasActivation) throw new DOMException('A session needs a user activation.', 'SecurityError');
    if (device.session) throw invalidState('There is an immersive session already.');
    await nextTask();
    device.beforeGranting?.(mode);
    const supported = ['viewer', 'local', 'local-floor', ...features];
    if (!modes.includes(mode) || !requiredFeatures.every((feature) => supported.includes(feature)))
      throw notSupported('The device cannot give such a session.');
    const requested = ['viewer', 'local', ...requiredFeatures, ...optionalFeatures];
    const granted = supported.filter((feature) => requested.includes(feature));
    device.session = new XRSession(device, mode, granted);
    return device.session;
  }
}
