import { at } from './pose.js';

// These describe what each kind of device offers a page. They were not measured on the devices.

const HELD = { targetRayMode: 'tracked-pointer', gripOffset: at([0, -0.02, 0.04]) };
const TOUCH_CONTROLS = ['trigger', 'squeeze', 'thumbstick', 'lower', 'upper'];

const SELECTING_HAND = {
  ...HELD,
  profiles: ['generic-hand', 'generic-hand-select'],
  controls: ['trigger'],
  hasJoints: true,
};

export const PROFILES = {
  quest: {
    modes: ['immersive-vr', 'immersive-ar'],
    features: ['layers', 'hand-tracking'],
    frameRate: 90,
    frameRates: [72, 80, 90, 120],
    hasOculusMultiview: true,
    hasFoveation: true,
    hasSystemKeyboard: true,
    refusesBaseLayerWithLayers: true,
    controller: {
      ...HELD,
      profiles: [
        'meta-quest-touch-plus',
        'oculus-touch-v3',
        'oculus-touch',
        'generic-trigger-squeeze-thumbstick',
      ],
      controls: TOUCH_CONTROLS,
      haptics: 'pulse',
    },
    hand: SELECTING_HAND,
  },
  visionPro: {
    modes: ['immersive-vr'],
    features: [],
    // The ray starts between the eyes, and the grip is the pinching hand in the lap.
    pinch: { targetRayMode: 'transient-pointer', profiles: [], gripOffset: at([0.15, -0.5, -0.3]) },
    // With hand tracking granted, the hands are sources of their own, which never select.
    hand: { ...HELD, profiles: ['generic-hand'], hasJoints: true },
  },
  pico: {
    modes: ['immersive-vr', 'immersive-ar'],
    features: ['layers', 'hand-tracking'],
    frameRate: 72,
    frameRates: [72, 90],
    controller: {
      ...HELD,
      profiles: ['pico-4', 'generic-trigger-squeeze-thumbstick'],
      controls: TOUCH_CONTROLS,
      haptics: 'pulse',
    },
    hand: SELECTING_HAND,
  },
  pc: {
    modes: ['immersive-vr'],
    features: [],
    controller: {
      ...HELD,
      profiles: ['htc-vive', 'generic-trigger-squeeze-touchpad'],
      controls: ['trigger', 'squeeze', 'touchpad'],
      haptics: 'rumble',
    },
  },
};
