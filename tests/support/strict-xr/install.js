import { StrictDevice } from './device.js';
import { XRFrame, XRReferenceSpace, XRRigidTransform, XRSpace } from './frame.js';
import { GlWatch } from './gl-watch.js';
import { XRProjectionLayer, XRWebGLBinding, XRWebGLLayer } from './layers.js';
import { XRSession } from './session.js';

/** Runs in the page before the app. It puts the device in the place of the browser's WebXR, as `window.strictXr`. */
export function install(profile) {
  const device = new StrictDevice(profile);
  device.gl = new GlWatch(device);
  window.strictXr = device;
  Object.defineProperty(navigator, 'xr', { value: device.system });
  Object.assign(window, { XRFrame, XRReferenceSpace, XRRigidTransform, XRSession, XRSpace, XRWebGLLayer });
  Object.assign(window, { XRProjectionLayer, XRWebGLBinding });
  if (!profile.features.includes('layers')) {
    delete window.XRProjectionLayer;
    delete window.XRWebGLBinding;
  }
  const activate = ({ isTrusted }) => isTrusted && device.activate();
  addEventListener('click', activate, { capture: true });
}
