import { type ControllerLayout, menuInstructionOf } from './input/controller-layout';
import type { InputStyle } from './input/input-sources';

/** What a newcomer has done so far. */
export type GuideProgress = Record<'hasSelected' | 'hasMoved' | 'hasTurned' | 'hasOpenedTools', boolean>;

export interface GuideStep {
  readonly isDoneWhen: keyof GuideProgress;
  readonly title: string;
  readonly instruction: string;
}

/** A step without an instruction is left out. */
type Instructions = Record<keyof GuideProgress, string | undefined>;

const STEP_TITLES: readonly (readonly [keyof GuideProgress, string])[] = [
  ['hasSelected', 'Select something'],
  ['hasMoved', 'Go somewhere'],
  ['hasTurned', 'Turn'],
  ['hasOpenedTools', 'Open your tools'],
];

const GAZE_AND_PINCH: Instructions = {
  hasSelected: 'Look at a wall, and pinch with thumb and finger.',
  hasMoved: 'Pinch Teleport on the bar below. Then look at the floor, and pinch.',
  hasTurned: 'Pinch Turn left or Turn right on the bar below.',
  hasOpenedTools: 'Pinch Tools on the bar below. Pinch it again to put them away.',
};

const POINT_AND_SELECT: Instructions = {
  hasSelected: 'Point at a wall, and select it.',
  hasMoved: 'Select Teleport on the bar below. Then select a spot on the floor.',
  hasTurned: 'Select Turn left or Turn right on the bar below.',
  hasOpenedTools: 'Select Tools on the bar below. Select it again to put them away.',
};

/** Tracked hands have no gesture for turning. */
const handInstructions = (offHand: string): Instructions => ({
  hasSelected: 'Point at a wall, and pinch with thumb and finger.',
  hasMoved: `Hold a pinch with your ${offHand} hand, aim at the floor, and let go.`,
  hasTurned: undefined,
  hasOpenedTools: `Raise your ${offHand} palm towards your face.`,
});

function controllerInstructions(layout: ControllerLayout): Instructions {
  const hasTouchpad = layout.stick === 'touchpad';
  return {
    hasSelected: 'Point at a wall and pull the trigger.',
    hasMoved: `${hasTouchpad ? 'Press the top of a pad' : 'Push a stick forward'}, aim at the floor, and let go.`,
    hasTurned: hasTouchpad ? 'Press a pad at one side.' : 'Push a stick to one side.',
    hasOpenedTools: `${menuInstructionOf(layout)}. Do it again to put them away.`,
  };
}

function instructionsFor(style: InputStyle, offHand: string): Instructions {
  if (style === 'gaze and pinch') return GAZE_AND_PINCH;
  if (style === 'point and select') return POINT_AND_SELECT;
  return style === 'hands' ? handInstructions(offHand) : controllerInstructions(style);
}

/** Gives the guide's steps in the words of the controls that the person has. */
export function guideStepsFor(style: InputStyle, offHand: 'left' | 'right'): GuideStep[] {
  const instructions = instructionsFor(style, offHand);
  return STEP_TITLES.flatMap(([isDoneWhen, title]) => {
    const instruction = instructions[isDoneWhen];
    return instruction === undefined ? [] : { isDoneWhen, title, instruction };
  });
}
