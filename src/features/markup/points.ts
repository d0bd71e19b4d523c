import { consecutivePairs, itemAt } from '../../geometry/math/lists';
import { areaVector } from '../../geometry/math/measures';
import { distance, length, type Segment, type Vec3 } from '../../geometry/math/vector';
import { InputError } from '../../ifc/input-error';
import { SHORTEST_SEGMENT } from './markup';

/** The fewest and the most points that a kind of markup has. */
export type PointCount = readonly [fewest: number, most: number];

export function describePointCount(kind: string, [fewest, most]: PointCount): string {
  return `${kind} takes ${fewest === most ? fewest : `${fewest} to ${most}`} "points"`;
}

export const hasPointCount = (points: readonly unknown[], [fewest, most]: PointCount): boolean =>
  points.length >= fewest && points.length <= most;

/** Gives one point of a markup whose number of points has been checked. */
export const pointOf = ({ points }: { readonly points: readonly Vec3[] }, index: number): Vec3 =>
  itemAt(points, index);

/** Joins each point to the next. */
export const segmentsThrough = (points: readonly Vec3[]): Segment[] => consecutivePairs(points);

export const closedLoop = (points: readonly Vec3[]): Vec3[] => [...points, ...points.slice(0, 1)];

/** Throws if a person's points give no line, or no area where they should enclose one. */
export function refuseDegenerate(points: readonly Vec3[], isClosed: boolean): void {
  if (segmentsThrough(points).some((ends) => distance(...ends) < SHORTEST_SEGMENT))
    throw new InputError('two of its points, one after the other, are the same point');
  if (isClosed && length(areaVector(points)) < 1e-8) throw new InputError('its points lie on one line');
}
