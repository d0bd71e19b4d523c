import { addScaled, DOWN, negate, UP, type Vec3 } from '../src/geometry/math/vector';
import { rgba } from '../src/ifc/body';
import type { SnapSettings } from '../src/interaction/manipulation/drag-snapping';
import { facingFrame, pixelSizeAt } from '../src/interaction/navigation/viewpoint';
import type { Settings } from '../src/interaction/settings';
import type { Label } from '../src/renderer/overlay/label-batch';
import type { OverlayBuilder } from '../src/renderer/overlay/overlay-builder';
import { MODEL_COLORS } from '../src/ui/theme';
import {
  type ButtonName,
  type ControllerLayout,
  menuInstructionOf,
  stickNamesOf,
} from './input/controller-layout';
import type { InputSource } from './input/input-source';

/** How far a tip is from the grip, in real metres. */
const GRIP_TIP_OFFSET = 0.07;
/** How far the column of button tips is beside the grip, in real metres. */
const COLUMN_OFFSET = 0.055;
/** How far the first button tip is above the grip, in pixels. */
const COLUMN_TOP = 104;
/** In pixels. */
const COLUMN_SPACING = 31;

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
  const instruction = source.layout ? menuInstructionOf(source.layout) : 'Raise this palm';
  return tipAtGrip(builder, source, `${instruction} for tools`);
}

/** Says what a controller's buttons do while it drags. */
export function dragTip(
  builder: OverlayBuilder,
  source: InputSource,
  { usesSteps, isPrecise }: SnapSettings,
): Label[] {
  const { layout } = source;
  if (!layout) return [];
  const stick = stickNamesOf(layout);
  const lines = [
    `${layout.lower ?? stick.click}: type a value`,
    `${layout.lower ? stick.click : stick.forward}: steps ${onOrOff(usesSteps.value)}`,
    `${stick.back}: precision ${onOrOff(isPrecise.value)}`,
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
  const { layout } = source;
  if (!grip || !layout) return [];
  const texts = buttonTextsOf(layout, smoothMovementOf(source, settings));
  const tips = [...buttonPositions].flatMap(([name, position]) =>
    texts[name].map((text) => ({ text, position })),
  );
  const { right, up } = facingFrame(builder.viewer, grip);
  const pixel = pixelSizeAt(builder.viewer, grip);
  const outwards = source.handedness === 'left' ? negate(right) : right;
  const columnBase = addScaled(grip, outwards, COLUMN_OFFSET * (builder.viewer.scale ?? 1));
  return tips.map(({ text, position }, index) => {
    const at = addScaled(columnBase, up, (COLUMN_TOP - COLUMN_SPACING * index) * pixel);
    builder.line(position, at, 1.2, rgba(MODEL_COLORS.accent));
    builder.dot(position, 2.2, rgba(MODEL_COLORS.accent), 10);
    return tipAt(at, text, outwards);
  });
}

/** What a controller has no button for, its stick does as well. */
function buttonTextsOf(
  layout: ControllerLayout,
  smoothMovement: string | undefined,
): Record<ButtonName, string[]> {
  const names = stickNamesOf(layout);
  const jumps = layout.stick === 'touchpad' ? ['Pad top: teleport', 'Pad sides: turn'] : ['Teleport, turn'];
  const stick = smoothMovement ? [smoothMovement] : jumps;
  if (!layout.lower) stick.push(`${names.click}: tools`);
  if (!layout.upper && !smoothMovement) stick.push(`${names.back}: step back`);
  return {
    trigger: ['Select'],
    stick,
    upper: layout.upper ? ['Step back'] : [],
    lower: layout.lower ? ['Tools'] : [],
    grip: ['Grab'],
  };
}

/** Gives undefined for a stick that teleports. */
function smoothMovementOf(
  { handedness }: InputSource,
  { moving, mainHand }: Pick<Settings, 'moving' | 'mainHand'>,
): string | undefined {
  if (moving.value === 'teleport' || handedness === mainHand.value || handedness === 'none') return undefined;
  return moving.value === 'fly' ? 'Fly' : 'Walk';
}
