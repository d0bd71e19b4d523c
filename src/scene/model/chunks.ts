import { boxCentre, unionOf, type Box } from '../../geometry/box';
import { subtract } from '../../geometry/vector';
import type { Fragment } from '../../ifc/body';
import type { Element } from '../../model/element';

/** The three kinds of primitive, each with an index buffer of its own. */
export const PASSES = ['solid', 'glass', 'edges'] as const;
export type Pass = (typeof PASSES)[number];

/** An element whose vertices are on the GPU. */
export interface Resident {
  readonly element: Element;
  readonly fragments: readonly { readonly fragment: Fragment; readonly firstVertex: number }[];
  readonly triangles: number;
}

export interface Range {
  readonly start: number;
  readonly count: number;
}

/** Neighbouring elements that are culled together. */
export interface Chunk {
  readonly elements: readonly Element[];
  box: Box;
  readonly ranges: Record<Pass, Range>;
}

const TRIANGLES_PER_CHUNK = 8000;

export const isGlass = (fragment: Fragment): boolean => fragment.color[3] < 0.98;

/** Halves space again and again. Groups that follow each other lie near each other, so their draws can merge. */
export function groupByPlace(residents: readonly Resident[]): (readonly Resident[])[] {
  const triangles = residents.reduce((sum, resident) => sum + resident.triangles, 0);
  if (triangles <= TRIANGLES_PER_CHUNK || residents.length < 2) return [residents];
  const placed = residents.map((resident) => ({ resident, centre: boxCentre(resident.element.box) }));
  const { min, max } = unionOf(placed.map(({ centre }) => ({ min: centre, max: centre })));
  const size = subtract(max, min);
  const axis = size.indexOf(Math.max(...size));
  const sorted = placed.sort((a, b) => a.centre[axis]! - b.centre[axis]!).map(({ resident }) => resident);
  const middle = sorted.length >> 1;
  return [...groupByPlace(sorted.slice(0, middle)), ...groupByPlace(sorted.slice(middle))];
}

export function indicesOf(residents: readonly Resident[], pass: Pass): Uint32Array {
  const lists = residents.flatMap(({ fragments }) =>
    fragments.flatMap(({ fragment, firstVertex }) => {
      if (pass === 'edges') return { list: fragment.shape.edges, firstVertex };
      return isGlass(fragment) === (pass === 'glass') ? { list: fragment.shape.indices, firstVertex } : [];
    }),
  );
  const indices = new Uint32Array(lists.reduce((sum, { list }) => sum + list.length, 0));
  let at = 0;
  for (const { list, firstVertex } of lists) for (const index of list) indices[at++] = index + firstVertex;
  return indices;
}

/** Joins the ranges that follow each other. */
export function mergeRanges(ranges: readonly Range[]): Range[] {
  const runs: { start: number; count: number }[] = [];
  for (const { start, count } of ranges) {
    const last = runs.at(-1);
    if (last && last.start + last.count === start) last.count += count;
    else if (count > 0) runs.push({ start, count });
  }
  return runs;
}
