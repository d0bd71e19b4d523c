import { addScaled, DOWN, negate, UP, type Vec3 } from '../src/geometry/math/vector';
import type { SnapSettings } from '../src/interaction/manipulation/drag-snapping';
import { facingFrame, pixelAt } from '../src/interaction/navigation/viewpoint';
import type { Settings } from '../src/interaction/settings';
import { rgba } from '../src/renderer/colors';
import type { Label } from '../src/renderer/overlay/labels';
import type { Sketch } from '../src/renderer/overlay/sketch';
import { MODEL_COLORS } from '../src/ui/theme';
import type { Controller } from './input/controller';
import type { ButtonName } from './input/controller-model';

const lowerButton = ({ source }: Controller) => (source.handedness === 'left' ? 'X' : 'A');

export const tipAt = (at: Vec3, text: string, towards = UP): Label => ({
  text,
  style: 'note',
  at,
  towards,
  opacity: 1,
});

export function onHand({ viewer }: Sketch, { pointer }: Controller, text: string, towards = UP): Label[] {
  return pointer?.grip
    ? [tipAt(addScaled(pointer.grip, towards, 0.07 * (viewer.scale ?? 1)), text, towards)]
    : [];
}

export const menuTip = (sketch: Sketch, controller: Controller): Label[] =>
  onHand(
    sketch,
    controller,
    controller.isHand ? 'Raise this palm for tools' : `Press ${lowerButton(controller)} for tools`,
  );

/** What the dragging hand's buttons do meanwhile. */
export function dragTip(
  sketch: Sketch,
  controller: Controller,
  { usesSteps, isPrecise }: SnapSettings,
): Label[] {
  const onOrOff = (isOn: boolean) => (isOn ? 'on' : 'off');
  const lines = [
    `${lowerButton(controller)}: type a value`,
    `Stick click: steps ${onOrOff(usesSteps.value)}`,
    `Stick back: precision ${onOrOff(isPrecise.value)}`,
  ];
  // Under the hand it stays clear of what is being dragged.
  return controller.isHand ? [] : onHand(sketch, controller, lines.join('\n'), DOWN);
}

/** A label for each button, in a column beside the controller, with a line to the button. */
export function buttonTips(
  sketch: Sketch,
  controller: Controller,
  buttons: ReadonlyMap<ButtonName, Vec3>,
  { moving, mainHand }: Settings,
): Label[] {
  const grip = controller.pointer?.grip;
  const { handedness } = controller.source;
  if (!grip) return [];
  const glides = moving.value !== 'teleport' && handedness !== mainHand.value;
  const texts: Record<ButtonName, string> = {
    trigger: 'Select',
    stick: !glides ? 'Teleport, turn' : moving.value === 'fly' ? 'Fly' : 'Walk',
    upper: 'Step back',
    lower: 'Tools',
    grip: 'Grab',
  };
  const { right, up } = facingFrame(sketch.viewer, grip);
  const pixel = pixelAt(sketch.viewer, grip);
  const outwards = handedness === 'left' ? negate(right) : right;
  return [...buttons].map(([name, button], i) => {
    const at = addScaled(
      addScaled(grip, outwards, 0.055 * (sketch.viewer.scale ?? 1)),
      up,
      (104 - 31 * i) * pixel,
    );
    sketch.line(button, at, 1.2, rgba(MODEL_COLORS.accent));
    sketch.dot(button, 2.2, rgba(MODEL_COLORS.accent), 10);
    return tipAt(at, texts[name], outwards);
  });
}
