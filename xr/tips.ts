import { addScaled, DOWN, negate, UP, type Vec3 } from '../src/geometry/math/vector';
import { rgba } from '../src/ifc/body';
import type { SnapSettings } from '../src/interaction/manipulation/drag-snapping';
import { facingFrame, pixelSizeAt } from '../src/interaction/navigation/viewpoint';
import type { Settings } from '../src/interaction/settings';
import type { Label } from '../src/renderer/overlay/label-batch';
import type { OverlayBuilder } from '../src/renderer/overlay/overlay-builder';
import { MODEL_COLORS } from '../src/ui/theme';
import type { InputSource } from './input/input-source';
import type { ButtonName } from './input/input-source-model';

/** How far a tip is from the grip, in real metres. */
const GRIP_TIP_OFFSET = 0.07;
/** How far the column of button tips is beside the grip, in real metres. */
const COLUMN_OFFSET = 0.055;
/** How far the first button tip is above the grip, in pixels. */
const COLUMN_TOP = 104;
/** In pixels. */
const COLUMN_SPACING = 31;

const lowerButtonName = ({ handedness }: InputSource) => (handedness === 'left' ? 'X' : 'A');
const onOrOff = (isOn: boolean) => (isOn ? 'on' : 'off');

function tipAt(at: Vec3, text: string, towards = UP): Label {
  return { text, style: 'note', at, towards, opacity: 1 };
}

/** Gives no tip while the input source is not tracked. */
export function tipAtGrip(
  { viewer }: OverlayBuilder,
  { pointer }: InputSource,
  text: string,
  towards = UP,
): Label[] {
  if (!pointer?.grip) return [];
  const at = addScaled(pointer.grip, towards, GRIP_TIP_OFFSET * (viewer.scale ?? 1));
  return [tipAt(at, text, towards)];
}

export function scaleTip(at: Vec3, scale: number): Label {
  return tipAt(at, `1:${Number(scale.toPrecision(2))}`);
}

export function menuTip(builder: OverlayBuilder, source: InputSource): Label[] {
  const text = source.isHand ? 'Raise this palm for tools' : `Press ${lowerButtonName(source)} for tools`;
  return tipAtGrip(builder, source, text);
}

/** Says what a controller's buttons do while it drags. */
export function dragTip(
  builder: OverlayBuilder,
  source: InputSource,
  { usesSteps, isPrecise }: SnapSettings,
): Label[] {
  if (source.isHand) return [];
  const lines = [
    `${lowerButtonName(source)}: type a value`,
    `Stick click: steps ${onOrOff(usesSteps.value)}`,
    `Stick back: precision ${onOrOff(isPrecise.value)}`,
  ];
  // Under the hand it stays clear of what is being dragged.
  return tipAtGrip(builder, source, lines.join('\n'), DOWN);
}

/** Gives a label for each button, in a column beside the controller, and draws a line from each to its button. */
export function buttonTips(
  builder: OverlayBuilder,
  source: InputSource,
  buttonPositions: ReadonlyMap<ButtonName, Vec3>,
  settings: Pick<Settings, 'moving' | 'mainHand'>,
): Label[] {
  const grip = source.pointer?.grip;
  if (!grip) return [];
  const texts: Record<ButtonName, string> = {
    trigger: 'Select',
    stick: thumbstickText(source, settings),
    upper: 'Step back',
    lower: 'Tools',
    grip: 'Grab',
  };
  const { right, up } = facingFrame(builder.viewer, grip);
  const pixel = pixelSizeAt(builder.viewer, grip);
  const outwards = source.handedness === 'left' ? negate(right) : right;
  const columnBase = addScaled(grip, outwards, COLUMN_OFFSET * (builder.viewer.scale ?? 1));
  return [...buttonPositions].map(([name, position], index) => {
    const at = addScaled(columnBase, up, (COLUMN_TOP - COLUMN_SPACING * index) * pixel);
    builder.line(position, at, 1.2, rgba(MODEL_COLORS.accent));
    builder.dot(position, 2.2, rgba(MODEL_COLORS.accent), 10);
    return tipAt(at, texts[name], outwards);
  });
}

function thumbstickText(
  source: InputSource,
  { moving, mainHand }: Pick<Settings, 'moving' | 'mainHand'>,
): string {
  if (moving.value === 'teleport' || source.handedness === mainHand.value) return 'Teleport, turn';
  return moving.value === 'fly' ? 'Fly' : 'Walk';
}
