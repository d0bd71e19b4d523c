import * as z from 'zod/mini';
import { axesFromLocal, pointFromLocal, WORLD_AXES } from '../../geometry/math/axes';
import {
  followedBy,
  IDENTITY,
  invert,
  orthonormalAxes,
  scaling,
  type Transform,
} from '../../geometry/math/transform';
import {
  cross,
  isSameVector,
  length,
  normalize,
  roundToNanometre,
  type Vec3,
  ZERO,
} from '../../geometry/math/vector';
import { InputError } from '../../ifc/input-error';
import { isKindOf } from '../../ifc/product-classes';
import type { Element } from '../../model/element';
import { type CommandContext, NO_CHANGES, put } from '../command-context';
import { EXPECTS_POINT } from '../command-errors';
import { commandSchema } from '../commands';
import { coordinate, elementIds, factor, factors, LARGEST_FACTOR, point, SMALLEST_FACTOR } from '../values';
import { defineEditCommand, editFieldsFor, existingElements, refuseAny, refuseLocked } from './edit-targets';
import { canMove } from './editability';
import type { Revision } from './revision';

const ids = elementIds;
const about = z.union([point, z.literal('origins')]);
const expected = { about: `${EXPECTS_POINT}, or "origins"` };

function movableElements(given: readonly string[], context: CommandContext): Element[] {
  const elements = existingElements(given, context);
  refuseAny(elements, (element) => !canMove(context.revision, element), 'is not a built element with a body');
  refuseLocked(elements, context);
  return elements;
}

/** Maps the project's coordinates to those of the first element before any edit, in which pivots are stored. */
const toUnedited = ([first]: readonly Element[], revision: Revision): Transform =>
  first ? invert(revision.transformOf(first)) : IDENTITY;

function storedPivot(pivot: Vec3 | 'origins', elements: readonly Element[], revision: Revision): Vec3 | null {
  return pivot === 'origins' ? null : roundToNanometre(pointFromLocal(toUnedited(elements, revision), pivot));
}

function unitVector(vector: Vec3, field: string): Vec3 {
  if (length(vector) < 1e-9) throw new InputError(`"${field}" has no direction`);
  return normalize(vector);
}

export const moveCommand = defineEditCommand({
  schema: commandSchema('move', { ids, by: point }),
  changes(command, context) {
    const edit = editFieldsFor(movableElements(command.ids, context), context);
    return isSameVector(command.by, ZERO) ? NO_CHANGES : put({ ...edit, type: 'move', by: command.by });
  },
});

export const rotateCommand = defineEditCommand({
  schema: commandSchema('rotate', { ids, about, axis: point, degrees: coordinate, by: z.optional(point) }),
  expected,
  changes(command, context) {
    const { degrees, by } = command;
    const elements = movableElements(command.ids, context);
    const edit = editFieldsFor(elements, context);
    const axis = unitVector(command.axis, 'axis');
    const alsoMoves = by && !isSameVector(by, ZERO);
    if (degrees % 360 === 0) return alsoMoves ? put({ ...edit, type: 'move', by }) : NO_CHANGES;
    const pivot = storedPivot(command.about, elements, context.revision);
    return put({ ...edit, type: 'rotate', about: pivot, axis, degrees, ...(alsoMoves && { by }) });
  },
});

function isScaledTooFar(transform: Transform): boolean {
  const sizes = [transform.x, transform.y, transform.z].map(length);
  return Math.min(...sizes) < SMALLEST_FACTOR * 0.999 || Math.max(...sizes) > LARGEST_FACTOR * 1.001;
}

const isStructuralCurve = ({ className }: Element) => isKindOf(className, 'IfcStructuralCurveMember');

export const scaleCommand = defineEditCommand({
  schema: commandSchema('scale', {
    ids,
    about,
    factors: z.union([factor, factors]),
    axes: z.optional(z.tuple([point, point])),
  }),
  expected: {
    ...expected,
    factors: `one number or three, each from ${SMALLEST_FACTOR} to ${LARGEST_FACTOR}`,
    axes: 'two directions, for x and y',
  },
  changes(command, context) {
    const { revision } = context;
    const elements = movableElements(command.ids, context);
    // A mesher gives a bar a width of its own, so the export would not reopen as it was shown.
    refuseAny(elements, isStructuralCurve, 'is a bare line of an analysis model');
    const given = command.factors;
    const perAxis: Vec3 = typeof given === 'number' ? [given, given, given] : given;
    const [x, y] = command.axes ?? [WORLD_AXES.x, WORLD_AXES.y];
    const axes = orthonormalAxes({ origin: ZERO, x, y, z: unitVector(cross(x, y), 'axes') });
    if (isSameVector(perAxis, [1, 1, 1])) return NO_CHANGES;
    refuseAny(
      elements,
      (element) => isScaledTooFar(followedBy(revision.transformOf(element), scaling(axes, perAxis))),
      `would be over ${LARGEST_FACTOR} times off its own size`,
    );
    const storedAxes = axesFromLocal(toUnedited(elements, revision), axes);
    return put({
      ...editFieldsFor(elements, context),
      type: 'scale',
      about: storedPivot(command.about, elements, revision),
      x: normalize(storedAxes.x),
      z: normalize(storedAxes.z),
      factors: perAxis,
    });
  },
});

export const mirrorCommand = defineEditCommand({
  schema: commandSchema('mirror', { ids, about, normal: point }),
  expected,
  changes(command, context) {
    const elements = movableElements(command.ids, context);
    return put({
      ...editFieldsFor(elements, context),
      type: 'mirror',
      about: storedPivot(command.about, elements, context.revision),
      normal: unitVector(command.normal, 'normal'),
    });
  },
});
