import { pointOutOf, vectorOutOf } from '../../../geometry/math/axes';
import { frameOf } from '../../../geometry/math/plane';
import type { Loop } from '../../../geometry/math/polygon';
import { invert, squared } from '../../../geometry/math/transform';
import {
  add,
  addScaled,
  cross,
  dot,
  length,
  lerp,
  normalize,
  subtract,
  tidy,
  UP,
  type Vec3,
  X_AXIS,
  Y_AXIS,
} from '../../../geometry/math/vector';
import type { Handle } from '../../../interaction/manipulation/handle';
import type { Element } from '../../../model/element';
import type { Revision } from '../../../review/edits/revision';
import { keyOf } from '../../../review/element-keys';
import { proposalIn } from '../proposal';
import type { ProposedShape, ShapeOf } from '../shapes';

/** A pipe's size changes in finer steps than a wall's place. */
const FINE_STEP = 0.005;

/** A shape's parameter, in the shape's own coordinates. */
type Parameter =
  | {
      readonly name: string;
      readonly at: Vec3;
      readonly along: Vec3;
      readonly metres: number;
      readonly step?: number;
      with(metres: number): ProposedShape;
    }
  | { readonly name: string; readonly at: Vec3; readonly rises?: boolean; with(point: Vec3): ProposedShape };

/** The handles that change a proposal's parameters, wherever edits have taken it since. */
export function shapeHandles(revision: Revision, element: Element): Handle[] {
  const transform = revision.transformOf(element);
  const proposal = proposalIn(revision.stateOf(element));
  const inverse = invert(transform);
  const level = squared(transform);
  const reshape = (shape: ProposedShape) => ({ type: 'reshape', id: keyOf(element), shape }) as const;
  return (proposal ? parametersOf(proposal.shape) : []).flatMap((parameter): Handle[] => {
    const id = parameter.name.toLowerCase().replaceAll(' ', '-');
    const origin = pointOutOf(transform, parameter.at);
    const common = { id, channel: 'parameter', origin, tint: 'accent', elements: [element] } as const;
    if ('metres' in parameter) {
      const { name, metres, step } = parameter;
      const along = vectorOutOf(transform, parameter.along);
      const axis = normalize(along);
      const stretch = length(along);
      const commandFor: Handle['commandFor'] = ({ offset }) =>
        reshape(parameter.with(Number((metres + dot(offset, axis) / stretch).toFixed(9))));
      const size = { name, metres: metres * stretch };
      return [{ ...common, look: 'stub', axes: [axis], size, commandFor, ...(step && { step }) }];
    }
    const commandFor: Handle['commandFor'] = ({ offset }) =>
      reshape(parameter.with(tidy(add(parameter.at, vectorOutOf(inverse, offset)))));
    const flat: Handle = { ...common, look: 'dot', axes: [level.x, level.y], commandFor };
    return parameter.rises
      ? [flat, { ...flat, id: `${id}-height`, look: 'stub', axes: [level.z], tint: 'z' }]
      : [flat];
  });
}

function parametersOf(shape: ProposedShape): Parameter[] {
  const size = <Key extends string>(
    key: Key,
    of: Record<Key, number>,
    at: Vec3,
    along: Vec3,
    step?: number,
  ): Parameter => ({
    name: key.charAt(0).toUpperCase() + key.slice(1),
    at,
    along,
    metres: of[key],
    ...(step && { step }),
    with: (metres: number) => ({ ...shape, [key]: metres }),
  });
  switch (shape.kind) {
    case 'block': {
      const centre = addScaled(shape.corner, shape.size, 0.5);
      return [X_AXIS, Y_AXIS, UP].map((along, i) => ({
        name: ['Length', 'Width', 'Height'][i]!,
        at: addScaled(centre, along, shape.size[i]! / 2),
        along,
        metres: shape.size[i]!,
        with: (metres: number) => ({
          ...shape,
          size: tidy(addScaled(shape.size, along, metres - shape.size[i]!)),
        }),
      }));
    }
    case 'wall': {
      const { from, height, thickness } = shape;
      const to: Vec3 = [shape.to[0], shape.to[1], from[2]];
      const middle = lerp(from, to, 0.5);
      const across = normalize(cross(UP, subtract(to, from)));
      return [
        size('height', shape, addScaled(middle, UP, height), UP),
        size(
          'thickness',
          shape,
          addScaled(addScaled(middle, UP, height / 2), across, thickness / 2),
          across,
          0.01,
        ),
        { name: 'Start', at: from, with: (point: Vec3) => ({ ...shape, from: point }) },
        { name: 'End', at: to, with: (point: Vec3) => ({ ...shape, to: point }) },
      ];
    }
    case 'outline': {
      const [a, b] = shape.points;
      const top = lerp([...a!, shape.level + shape.height], [...b!, shape.level + shape.height], 0.5);
      return [size('height', shape, top, UP), ...cornersOf(shape)];
    }
    case 'cylinder': {
      const { base, radius, height } = shape;
      return [
        size('radius', shape, add(base, [radius, 0, height / 2]), X_AXIS, FINE_STEP),
        size('height', shape, addScaled(base, UP, height), UP),
      ];
    }
    case 'sphere':
      return [size('radius', shape, addScaled(shape.centre, UP, shape.radius), UP, FINE_STEP)];
    case 'pipe':
    case 'duct': {
      const [first, second] = shape.path as [Vec3, Vec3];
      const { origin, right, up } = frameOf({
        origin: lerp(first, second, 0.5),
        normal: normalize(subtract(second, first)),
      });
      const points = shape.path.map((at, i) => ({
        name: `Point ${i + 1}`,
        at,
        rises: true,
        with: (point: Vec3) => ({ ...shape, path: shape.path.with(i, point) }),
      }));
      if (shape.kind === 'pipe')
        return [size('radius', shape, addScaled(origin, up, shape.radius), up, FINE_STEP), ...points];
      return [
        size('width', shape, addScaled(origin, right, shape.width / 2), right, 0.01),
        size('height', shape, addScaled(origin, up, shape.height / 2), up, 0.01),
        ...points,
      ];
    }
  }
}

function cornersOf(shape: ShapeOf<'outline'>): Parameter[] {
  const { points, holes = [], level, height } = shape;
  const corners = (name: string, loop: Loop, put: (loop: Loop) => ProposedShape) =>
    loop.map((corner, i): Parameter => ({
      name: `${name} ${i + 1}`,
      at: [...corner, level + height],
      with: ([x, y]: Vec3) => put(loop.with(i, [x, y])),
    }));
  return [
    ...corners('Corner', points, (loop) => ({ ...shape, points: loop })),
    ...holes.flatMap((hole, i) =>
      corners(`Hole ${i + 1} corner`, hole, (loop) => ({ ...shape, holes: holes.with(i, loop) })),
    ),
  ];
}
