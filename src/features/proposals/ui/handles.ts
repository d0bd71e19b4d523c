import { type Axes, pointFromLocal, vectorFromLocal } from '../../../geometry/math/axes';
import { invert, orthonormalAxes } from '../../../geometry/math/transform';
import { add, dot, length, normalize, roundToNanometre } from '../../../geometry/math/vector';
import type { Handle } from '../../../interaction/manipulation/handle';
import type { Element } from '../../../model/element';
import type { ReviewCommand } from '../../../review/commands';
import type { Revision } from '../../../review/edits/revision';
import { keyOf } from '../../../review/element-keys';
import { tidyLength } from '../kind-parts';
import { proposalIn } from '../proposal';
import type { PointParameter, ShapeParameter, SizeParameter } from '../shape-kind';
import { type ProposedShape, shapeKind } from '../shapes';

/** A proposal's element, and the transform that edits have given it since its shape was stored. */
interface ReshapeTarget {
  readonly element: Element;
  readonly transform: Axes;
}

/** The handles that change a proposal's parameters, wherever edits have taken it since. */
export function shapeHandles(revision: Revision, element: Element): Handle[] {
  const shape = proposalIn(revision.stateOf(element))?.shape;
  if (!shape) return [];
  const target = { element, transform: revision.transformOf(element) };
  return shapeKind(shape.kind)
    .parameters(shape)
    .flatMap((parameter) =>
      'metres' in parameter ? sizeHandle(parameter, target) : pointHandles(parameter, target),
    );
}

function reshapeCommand(element: Element, shape: ProposedShape): ReviewCommand {
  return { type: 'reshape', id: keyOf(element), shape };
}

function commonFields({ name, at }: ShapeParameter<ProposedShape>, { element, transform }: ReshapeTarget) {
  return {
    id: name.toLowerCase().replaceAll(' ', '-'),
    channel: 'parameter',
    origin: pointFromLocal(transform, at),
    colorName: 'accent',
    elements: [element],
  } satisfies Partial<Handle>;
}

function sizeHandle(parameter: SizeParameter<ProposedShape>, target: ReshapeTarget): Handle {
  const { name, metres, step } = parameter;
  const along = vectorFromLocal(target.transform, parameter.along);
  const axis = normalize(along);
  const stretch = length(along);
  return {
    ...commonFields(parameter, target),
    style: 'stub',
    axes: [axis],
    size: { name, metres: metres * stretch },
    commandFor({ offset }) {
      const newSize = tidyLength(metres + dot(offset, axis) / stretch);
      return reshapeCommand(target.element, parameter.withSize(newSize));
    },
    ...(step && { step }),
  };
}

function pointHandles(parameter: PointParameter<ProposedShape>, target: ReshapeTarget): Handle[] {
  const inverse = invert(target.transform);
  const { x, y, z } = orthonormalAxes(target.transform);
  const inPlan: Handle = {
    ...commonFields(parameter, target),
    style: 'dot',
    axes: [x, y],
    commandFor({ offset }) {
      const moved = roundToNanometre(add(parameter.at, vectorFromLocal(inverse, offset)));
      return reshapeCommand(target.element, parameter.withPoint(moved));
    },
  };
  if (!parameter.hasHeightHandle) return [inPlan];
  return [inPlan, { ...inPlan, id: `${inPlan.id}-height`, style: 'stub', axes: [z], colorName: 'z' }];
}
