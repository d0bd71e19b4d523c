import { axesOutOf, boxOutOf, WORLD_AXES, type Axes } from '../../geometry/axes';
import { boxCentre, isEmptyBox, unionOf, type Box } from '../../geometry/box';
import { frameOf } from '../../geometry/plane';
import { invert } from '../../geometry/transform';
import { dot, isSame, type Vec3 } from '../../geometry/vector';
import type { Element } from '../../model/element';
import type { Arrangement } from '../../review/arrangement';
import { keyOf } from '../../review/element-keys';
import type { GizmoMode, GizmoTarget } from './gizmo-handles';

export interface TargetChoices {
  readonly mode: GizmoMode;
  readonly space: 'world' | 'local';
  readonly pivot: 'centre' | 'origins' | Vec3;
}

/** Telling whether a selection lies square reads each element's axes, so a larger one is not asked. */
const MOST_FOR_STRETCHING = 2000;

/** The box around elements and their parts, within some axes. */
export function boxWithin(arrangement: Arrangement, elements: readonly Element[], axes: Axes): Box {
  const inverse = invert(axes);
  // A door's handle that stands proud of its wall is no part of the wall's thickness.
  const parts = arrangement.revision.withParts(elements);
  return unionOf(
    [...parts].flatMap((part) =>
      arrangement
        .fragmentsOf(part)
        .map(({ shape, axes: placed }) => boxOutOf(axesOutOf(inverse, placed), shape.positions, shape.box)),
    ),
  );
}

/** Elements as a gizmo's target. Undefined if there is nothing of them to see. */
export function elementTarget(
  arrangement: Arrangement,
  elements: readonly Element[],
  { mode, space, pivot }: TargetChoices,
): GizmoTarget | undefined {
  const { revision } = arrangement;
  const around = arrangement.boxAround(elements);
  const newest = elements.at(-1);
  if (!newest || isEmptyBox(around)) return undefined;
  const own = revision.axesOf(newest);
  const liesSquare = (axes: Axes) =>
    elements.length <= MOST_FOR_STRETCHING &&
    elements.every((element) => areSquare(axes, revision.axesOf(element)));
  // Stretching across an element's own axes would shear it, so there the gizmo keeps to those.
  const stretches = mode === 'scale' || mode === 'face';
  const turned = space === 'local' || (stretches && !liesSquare(WORLD_AXES)) ? own : WORLD_AXES;
  const isRound = (element: Element) =>
    /sphere|pipe/.test(revision.stateOf(element).proposal?.shape.kind ?? '');
  const canStretch = stretches && liesSquare(turned) && !elements.some(isRound);

  const origin = pivot === 'centre' ? boxCentre(around) : pivot === 'origins' ? own.origin : pivot;
  const axes = { ...turned, origin };
  const ids = elements.map(keyOf);
  let box: Box | undefined;
  return {
    accepts: new Set(['translate', 'rotate', 'scale', ...(canStretch ? (['stretch', 'face'] as const) : [])]),
    axes,
    elements,
    box: () => (box ??= boxWithin(arrangement, elements, axes)),
    // With a picked pivot, it is that very point that snaps.
    reach:
      typeof pivot === 'string'
        ? (direction) => {
            const { right: x, up: y } = frameOf({ origin, normal: direction });
            return boxWithin(arrangement, elements, { origin, x, y, z: direction }).max[2];
          }
        : undefined,
    commandFor({ offset, rotation, scale }, fixed) {
      const about = fixed ?? (pivot === 'origins' ? pivot : origin);
      if (fixed ?? !isSame(scale, [1, 1, 1]))
        return { type: 'scale', ids, about, factors: scale, axes: [axes.x, axes.y] };
      if (rotation.degrees !== 0) return { type: 'rotate', ids, about, ...rotation, by: offset };
      return { type: 'move', ids, by: offset };
    },
  };
}

const areSquare = (a: Axes, b: Axes) =>
  [a.x, a.y].every((axis) => [b.x, b.y, b.z].some((other) => Math.abs(dot(axis, other)) > 1 - 1e-9));
