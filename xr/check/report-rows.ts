import type { Row } from '../../src/ui/panel';
import type { DeviceReport, InputReport, SessionReport, StepReport } from './report';

const field = (name: string, value: string): Row => ({ kind: 'field', name, value });
const heading = (text: string): Row => ({ kind: 'heading', text });
const UNKNOWN = 'Not told';

/** Shows the main figures of a report. The saved file has all of them. */
export function reportRows({ isComplete, session, steps, inputs, errors, browser }: DeviceReport): Row[] {
  const heapSizes = steps.flatMap(({ heapMegabytes }) => heapMegabytes ?? []);
  return [
    field('Steps', isComplete ? 'All were run' : 'The check did not finish'),
    field('Errors', errors.length > 0 ? String(errors.length) : 'None'),
    ...errors.map((text): Row => ({ kind: 'text', text, isWarning: true })),
    ...(session ? sessionRows(session) : []),
    field('Memory', heapSizes.length > 0 ? `${Math.max(...heapSizes)} MB of script heap` : UNKNOWN),
    field('Graphics', browser.gpu ?? UNKNOWN),
    ...steps.flatMap(stepRows),
    ...(inputs.length > 0 ? [heading('Input'), ...inputs.map(inputRow)] : []),
  ];
}

function sessionRows({
  grantedFeatures,
  multiview,
  multiviewProblem,
  frameRate,
  eyeBufferSize,
}: SessionReport): Row[] {
  const withoutMultiview = multiviewProblem ? `No: ${multiviewProblem}` : 'No';
  return [
    field('Features granted', grantedFeatures?.join(', ') ?? UNKNOWN),
    field('Multiview', multiview ? 'Yes' : withoutMultiview),
    field('Frame rate', frameRate ? `${frameRate} Hz` : UNKNOWN),
    field('Eye buffer', eyeBufferSize.join(' × ')),
  ];
}

function stepRows({ name, frames, lateFrames, frameInterval, scriptTime }: StepReport): Row[] {
  if (!frameInterval || !scriptTime) return [];
  return [
    heading(name),
    field('Late frames', `${lateFrames} of ${frames}`),
    field('Frame', `${frameInterval.median} ms, 99% within ${frameInterval.p99}`),
    field('Script', `${scriptTime.median} ms, 99% within ${scriptTime.p99}`),
  ];
}

function inputRow({ profiles, targetRayMode, handedness, events }: InputReport): Row {
  const name = `${profiles[0] ?? targetRayMode}, ${handedness}`;
  return field(name, `${events.select ?? 0} selects, ${events.squeeze ?? 0} squeezes`);
}
