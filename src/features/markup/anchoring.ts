import * as z from 'zod/mini';
import type { Vec3 } from '../../geometry/math/vector';
import { InputError } from '../../ifc/input-error';
import { type CommandContext, elementsWithIds } from '../../review/command-context';
import { anchorFields, anchorOn, type Anchors } from '../../review/edits/anchors';
import { solidsAt } from '../../review/edits/solids-at';

const elementOrNone = z.nullable(z.string());

/** In a command: the element that all its points follow, or one for each point. Null is no element. */
export const onField = z.optional(z.union([elementOrNone, z.array(elementOrNone)]));

export const ON_EXPECTATION = { on: 'a GlobalId or null, or a list with one of those for each point' };

/** Without `on`, each point follows the element on whose surface it lies, if there is one. */
export function anchorsFor(
  points: readonly Vec3[],
  on: z.infer<typeof onField>,
  context: CommandContext,
): { anchors?: Anchors } {
  if (Array.isArray(on) && on.length !== points.length)
    throw new InputError(`"on" must be ${ON_EXPECTATION.on}`);
  const { revision } = context;
  const anchors = points.map((point, index) => {
    const id = Array.isArray(on) ? on[index] : on;
    if (id === null) return null;
    const [element] = id === undefined ? solidsAt(revision, point) : elementsWithIds(context, [id]);
    return element ? anchorOn(revision, element) : null;
  });
  return anchorFields(anchors);
}
