import type { ReadonlySignal } from '@preact/signals-core';
import { metaQuest3, XRDevice, XRSession } from 'iwer';
import type { Headset } from '../headset';
import { EmulatorControls } from './emulator-controls';
import { createLegend } from './legend';

/** Puts an emulated headset in the place of the browser's WebXR. */
export function installEmulator(name: string, headset: ReadonlySignal<Headset | undefined>): XRDevice {
  if (name !== 'quest3') throw new Error(`There is no emulated headset "${name}". Use ?emulate=quest3.`);
  const device = new XRDevice(metaQuest3);
  // Chromium has a navigator.xr of its own, even with no headset.
  device.installRuntime({ forceInstall: true });
  // The computer's keyboard serves as the headset's system keyboard.
  Object.defineProperty(XRSession.prototype, 'isSystemKeyboardSupported', { value: true });
  device.fovy = (76 * Math.PI) / 180;
  device.canvasContainer.append(createLegend(() => void device.activeSession?.end()));
  new EmulatorControls(device, headset);
  return device;
}
