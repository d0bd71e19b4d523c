import type { Vec2 } from '../../../../../geometry/math/vector';
import type { Handle } from '../../../../../interaction/manipulation/handle';
import type { ReviewCommand } from '../../../../../review/commands';
import type { PlacedDrawing } from '../drawing-editor';

/** A handle that slides on the paper. `at`, and the shift that `commandFor` is given, are in the drawing's metres. */
export function paperHandle(
  id: string,
  at: Vec2,
  { surface, scale }: PlacedDrawing,
  commandFor: (shift: Vec2) => ReviewCommand,
): Handle {
  const { right, up } = surface.frame;
  return {
    id,
    channel: 'parameter',
    style: 'dot',
    colorName: 'accent',
    origin: surface.toProject(at),
    axes: [right, up],
    // This is half a millimetre on paper.
    step: (surface.size * scale) / 2000,
    isPoint: true,
    snapsTo: () => undefined,
    commandFor: ({ offset }) => commandFor(surface.offsetFromProject(offset)),
  };
}
