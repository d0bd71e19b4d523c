import { LEVEL_ERRORS } from '../../../geometry/mesh/shape';
import type { Cell } from '../batching/cells';
import type { DrawBatch } from '../batching/draw-batch';

export interface Budget {
  /** The error that is allowed when there are triangles to spare, as an angle in radians. */
  readonly error: number;
  readonly triangles: number;
  readonly drawCalls: number;
}

/** A stretch of a track, at one level: one draw call. */
export interface Run {
  readonly track: DrawBatch;
  readonly level: number;
  readonly from: number;
  readonly to: number;
}

export interface DrawPlan {
  readonly runs: readonly Run[];
  readonly triangles: number;
  /** Whether the budget cost any detail. */
  readonly isCoarsened: boolean;
}

/** Nothing this near to the eye is simplified, dropped or taken for hidden. */
export const FULL_DETAIL_RANGE = 5;
const COARSEST_ERROR = 0.05;
const ERROR_STEP = 1.3;
/** A draw call is taken to cost as much as this many indices, until there are too many calls. */
const CALL_COST = 3000;

/** The coarsest level whose error stays within an angle at a range. */
export function levelAt(range: number, error: number): number {
  if (range < FULL_DETAIL_RANGE) return 0;
  let level = 0;
  while (LEVEL_ERRORS[level + 1]! <= range * error) level++;
  return level;
}

/**
 * Chooses what to draw. Distant detail is given up until the triangles fit, and neighbours are drawn at a
 * common level, or through a gap, until the draw calls do.
 *
 * @param rangeOf a cell's distance from the eye, or undefined if it cannot be seen
 */
export function planDraws(
  tracks: readonly DrawBatch[],
  rangeOf: (cell: Cell) => number | undefined,
  budget: Budget,
): DrawPlan {
  const rangesByRow = new Map<unknown, (number | undefined)[]>();
  const ranges = tracks.map(({ cells }) => {
    if (!rangesByRow.has(cells[0])) rangesByRow.set(cells[0], cells.map(rangeOf));
    return rangesByRow.get(cells[0])!;
  });
  let callCost = CALL_COST;
  for (let error = budget.error; ; error *= ERROR_STEP) {
    const isLastTry = error === 0 || error > COARSEST_ERROR;
    const needs = tracks.map(({ sizes }, i) =>
      ranges[i]!.map((range, cell) => {
        const level = range === undefined ? SKIP : Math.min(levelAt(range, error), sizes.length - 1);
        return level !== SKIP && sizes[level]![cell]! > 0 ? level : SKIP;
      }),
    );
    // What is needed cell by cell is the least that any runs can come to, and is far quicker to count.
    const least = tracks.flatMap((track, i) =>
      needs[i]!.flatMap((level, from) => (level === SKIP ? [] : { track, level, from, to: from + 1 })),
    );
    if (!isLastTry && loadOf(least) > budget.triangles) continue;

    let runs: Run[];
    while (
      (runs = tracks.flatMap((track, i) => cheapestRuns(track, needs[i]!, callCost))).length >
        budget.drawCalls &&
      callCost < 1e9
    ) {
      callCost *= 2;
    }
    if (isLastTry || loadOf(runs) <= budget.triangles)
      return { runs, triangles: primitivesIn(runs, false), isCoarsened: error > budget.error };
    callCost = Math.max(CALL_COST, callCost / 4);
  }
}

/** Lines have an allowance of their own, as large as that for triangles. */
const loadOf = (runs: readonly Run[]) => Math.max(primitivesIn(runs, false), primitivesIn(runs, true));

function primitivesIn(runs: readonly Run[], ofEdges: boolean): number {
  let indices = 0;
  for (const { track, level, from, to } of runs) {
    if ((track.pass === 'edges') === ofEdges)
      for (let cell = from; cell < to; cell++) indices += track.sizes[level]![cell]!;
  }
  return indices / (ofEdges ? 2 : 3);
}

/** The state of a cell that is not drawn. It counts as coarser than any level. */
const SKIP: number = LEVEL_ERRORS.length;
const STATES = SKIP + 1;

/** The cheapest way to draw each cell at its needed level or a finer one, by the Viterbi algorithm. */
function cheapestRuns(track: DrawBatch, needs: readonly number[], callCost: number): Run[] {
  const costs = new Float64Array(STATES).fill(Infinity);
  const cameFrom = new Uint8Array(needs.length * STATES);
  let best = SKIP;
  costs[SKIP] = 0;
  needs.forEach((need, cell) => {
    const bestBefore = best;
    const bestCost = costs[best]!;
    best = 0;
    for (let state = 0; state < STATES; state++) {
      const size = state > need ? Infinity : state === SKIP ? 0 : (track.sizes[state]?.[cell] ?? Infinity);
      const switched = bestCost + (state === SKIP ? 0 : callCost);
      cameFrom[cell * STATES + state] = costs[state]! <= switched ? state : bestBefore;
      costs[state] = Math.min(costs[state]!, switched) + size;
      if (costs[state]! <= costs[best]!) best = state;
    }
  });
  const runs: Run[] = [];
  for (let from = needs.length - 1, to = needs.length, level = best; from >= 0; from--) {
    const before = from > 0 ? cameFrom[from * STATES + level]! : -1;
    if (before === level) continue;
    if (level !== SKIP) runs.push({ track, level, from, to });
    level = before;
    to = from;
  }
  return runs;
}
