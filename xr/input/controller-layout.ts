export type ButtonName = 'trigger' | 'stick' | 'upper' | 'lower' | 'grip';

/** What a controller has, beside its trigger. */
export interface ControllerLayout {
  /** A touchpad does the thumbstick's work only where there is no thumbstick. */
  readonly stick: 'thumbstick' | 'touchpad';
  /** The letters on the face buttons, where the controller is known to have them. */
  readonly lower?: 'X' | 'A';
  readonly upper?: 'Y' | 'B';
}

/** In the WebXR input profiles registry, these have X and Y on the left, and A and B on the right. */
const WITH_TWO_FACE_BUTTONS =
  /^(oculus-touch|meta-quest-touch|pico-(4|neo)|htc-vive-(cosmos|focus-3)|hp-mixed-reality|samsung-galaxyxr|yvr-touch)/;
const WITH_A_ON_BOTH_HANDS = 'valve-index';

/** Gives undefined for a source that has no thumbstick or touchpad, or whose layout is not known. */
export function controllerLayoutOf({
  gamepad,
  hand,
  handedness,
  profiles,
}: XRInputSource): ControllerLayout | undefined {
  const stick = gamepad?.mapping === 'xr-standard' && !hand ? stickOf(gamepad, profiles) : undefined;
  if (!stick) return undefined;
  if (profiles.includes(WITH_A_ON_BOTH_HANDS)) return { stick, lower: 'A' };
  if (!profiles.some((profile) => WITH_TWO_FACE_BUTTONS.test(profile))) return { stick };
  return handedness === 'left' ? { stick, lower: 'X', upper: 'Y' } : { stick, lower: 'A', upper: 'B' };
}

/** A generic profile names the controls. Without one, the count of axes tells, since absent last ones are left out. */
function stickOf({ axes }: Gamepad, profiles: readonly string[]): ControllerLayout['stick'] | undefined {
  const generic = profiles.filter((profile) => profile.startsWith('generic-')).join();
  if (generic.includes('thumbstick')) return 'thumbstick';
  if (generic.includes('touchpad')) return 'touchpad';
  if (generic.includes('hand') || axes.length < 2) return undefined;
  return axes.length >= 4 ? 'thumbstick' : 'touchpad';
}

const STICK_NAMES = {
  thumbstick: { click: 'Stick click', forward: 'Stick forward', back: 'Stick back' },
  touchpad: { click: 'Pad centre', forward: 'Pad top', back: 'Pad bottom' },
};

/** Gives a short name for each way to work the thumbstick or the touchpad. */
export const stickNamesOf = ({ stick }: ControllerLayout): Record<'click' | 'forward' | 'back', string> =>
  STICK_NAMES[stick];

/** Says how to open the tools, as in "Press X". */
export function menuInstructionOf({ stick, lower }: ControllerLayout): string {
  if (lower) return `Press ${lower}`;
  return stick === 'thumbstick' ? 'Click the stick' : 'Press the pad’s centre';
}
