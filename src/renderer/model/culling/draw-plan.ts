import { itemAt } from '../../../geometry/math/lists';
import { LEVEL_ERRORS } from '../../../geometry/mesh/shape';
import type { Cell } from '../batching/cells';
import type { DrawBatch } from '../batching/draw-batch';

export interface DrawBudget {
  /** The error that is allowed when there are triangles to spare, as an angle in radians. */
  readonly error: number;
  readonly triangles: number;
  readonly drawCalls: number;
}

/** A range of a draw batch's cells at one level of detail, which takes one draw call. */
export interface DrawRange {
  readonly batch: DrawBatch;
  readonly level: number;
  readonly from: number;
  readonly to: number;
}

export interface DrawPlan {
  readonly ranges: readonly DrawRange[];
  readonly triangles: number;
  /** Whether the budget cost any detail. */
  readonly isCoarsened: boolean;
}

/** Gives a cell's distance from the eye, or undefined if it is culled. */
type CellDistance = (cell: Cell) => number | undefined;

/** A draw batch, with the distance of each of its cells. That of a culled cell is infinite. */
interface MeasuredBatch {
  readonly batch: DrawBatch;
  readonly distances: Float64Array;
}

/** A draw batch, with the coarsest level of detail that will do for each of its cells. */
interface RequiredLevels {
  readonly batch: DrawBatch;
  readonly levels: Uint8Array;
  /** How many indices the cells have at those levels. */
  readonly indexCount: number;
}

/** Nothing within this many metres of the eye is simplified, dropped or taken for hidden. */
export const FULL_DETAIL_DISTANCE = 5;
/** In radians. */
const COARSEST_ERROR = 0.05;
/** Each try to fit the budget allows this many times the error of the one before. */
const ERROR_STEP = 1.3;
/** A draw call is taken to cost as much as this many indices, until there are too many calls. */
const LEAST_CALL_COST = 3000;
const MOST_CALL_COST = 1e9;

const ERRORS = Float64Array.from(LEVEL_ERRORS);
const COARSEST_LEVEL = LEVEL_ERRORS.length - 1;
/** The level of a cell that is not drawn. It counts as coarser than any other. */
const NOT_DRAWN = COARSEST_LEVEL + 1;
const LEVEL_CHOICES = NOT_DRAWN + 1;

/** Gives the coarsest level of detail whose error stays within an angle at a distance. */
export function levelOfDetailAt(distance: number, error: number): number {
  if (distance < FULL_DETAIL_DISTANCE) return 0;
  let level = 0;
  while (level < COARSEST_LEVEL && ERRORS[level + 1]! <= distance * error) level++;
  return level;
}

/**
 * Chooses what to draw. Distant detail is given up until the triangles fit, and neighbours are drawn at a
 * common level, or through a gap, until the draw calls do.
 */
export function planDraws(
  batches: readonly DrawBatch[],
  distanceOf: CellDistance,
  budget: DrawBudget,
): DrawPlan {
  const inView = measureBatches(batches, distanceOf);
  let callCost = LEAST_CALL_COST;
  for (let error = budget.error; ; error *= ERROR_STEP) {
    const isLastTry = error === 0 || error > COARSEST_ERROR;
    const required = inView.map((measured) => requiredLevels(measured, error));
    // What is required cell by cell is the least that any ranges can come to, and is far quicker to count.
    if (!isLastTry && leastLoadOf(required) > budget.triangles) continue;

    let ranges = cheapestRangesOfAll(required, callCost);
    while (ranges.length > budget.drawCalls && callCost < MOST_CALL_COST) {
      callCost *= 2;
      ranges = cheapestRangesOfAll(required, callCost);
    }
    if (isLastTry || loadOf(ranges) <= budget.triangles)
      return { ranges, triangles: countPrimitives(ranges, 'triangles'), isCoarsened: error > budget.error };
    callCost = Math.max(LEAST_CALL_COST, callCost / 4);
  }
}

/** Leaves out the batches that are wholly culled. Those that start with the same cell share all their cells. */
function measureBatches(batches: readonly DrawBatch[], distanceOf: CellDistance): MeasuredBatch[] {
  const byFirstCell = new Map<Cell | undefined, Float64Array>();
  return batches.flatMap((batch) => {
    const { cells } = batch;
    const distances =
      byFirstCell.get(cells[0]) ?? new Float64Array(cells.map((cell) => distanceOf(cell) ?? Infinity));
    byFirstCell.set(cells[0], distances);
    return distances.some(Number.isFinite) ? { batch, distances } : [];
  });
}

function requiredLevels({ batch, distances }: MeasuredBatch, error: number): RequiredLevels {
  const { indexCounts } = batch;
  const levels = new Uint8Array(distances.length).fill(NOT_DRAWN);
  let indexCount = 0;
  for (let cell = 0; cell < distances.length; cell++) {
    if (distances[cell] === Infinity) continue;
    const level = Math.min(levelOfDetailAt(distances[cell]!, error), indexCounts.length - 1);
    const count = itemAt(indexCounts, level)[cell]!;
    if (count > 0) levels[cell] = level;
    indexCount += count;
  }
  return { batch, levels, indexCount };
}

function leastLoadOf(required: readonly RequiredLevels[]): number {
  let triangles = 0;
  let lines = 0;
  for (const { batch, indexCount } of required) {
    if (batch.pass === 'edges') lines += indexCount / 2;
    else triangles += indexCount / 3;
  }
  return Math.max(triangles, lines);
}

/** Lines have an allowance of their own, as large as that for triangles. */
function loadOf(ranges: readonly DrawRange[]): number {
  return Math.max(countPrimitives(ranges, 'triangles'), countPrimitives(ranges, 'lines'));
}

function countPrimitives(ranges: readonly DrawRange[], kind: 'triangles' | 'lines'): number {
  const countsLines = kind === 'lines';
  let indices = 0;
  for (const { batch, level, from, to } of ranges) {
    if ((batch.pass === 'edges') !== countsLines) continue;
    const counts = itemAt(batch.indexCounts, level);
    for (let cell = from; cell < to; cell++) indices += counts[cell]!;
  }
  return indices / (countsLines ? 2 : 3);
}

function cheapestRangesOfAll(required: readonly RequiredLevels[], callCost: number): DrawRange[] {
  return required.flatMap((ofBatch) => (ofBatch.indexCount > 0 ? cheapestRanges(ofBatch, callCost) : []));
}

/** Finds the cheapest way to draw each cell at its required level or a finer one, by the Viterbi algorithm. */
function cheapestRanges({ batch, levels }: RequiredLevels, callCost: number): DrawRange[] {
  // For each level, this holds the least cost of the cells so far if the latest is drawn at that level.
  const costs = new Float64Array(LEVEL_CHOICES).fill(Infinity);
  const previousLevels = new Uint8Array(levels.length * LEVEL_CHOICES);
  let best = NOT_DRAWN;
  costs[NOT_DRAWN] = 0;
  for (let cell = 0; cell < levels.length; cell++) {
    const required = levels[cell]!;
    const previousBest = best;
    const previousBestCost = costs[best]!;
    best = 0;
    for (let level = 0; level < LEVEL_CHOICES; level++) {
      const cellCost = level > required ? Infinity : indexCountOf(batch, level, cell);
      const costOfNewRange = previousBestCost + (level === NOT_DRAWN ? 0 : callCost);
      previousLevels[cell * LEVEL_CHOICES + level] = costs[level]! <= costOfNewRange ? level : previousBest;
      costs[level] = Math.min(costs[level]!, costOfNewRange) + cellCost;
      if (costs[level]! <= costs[best]!) best = level;
    }
  }
  return traceBack(batch, previousLevels, best);
}

/** A level that the batch lacks counts as infinite. */
function indexCountOf(batch: DrawBatch, level: number, cell: number): number {
  return level === NOT_DRAWN ? 0 : (batch.indexCounts[level]?.[cell] ?? Infinity);
}

/** Follows the Viterbi path back from the last cell, and makes a range of each stretch that has one level. */
function traceBack(batch: DrawBatch, previousLevels: Uint8Array, lastLevel: number): DrawRange[] {
  const ranges: DrawRange[] = [];
  let level = lastLevel;
  let to = previousLevels.length / LEVEL_CHOICES;
  for (let from = to - 1; from >= 0; from--) {
    const previousLevel = from > 0 ? previousLevels[from * LEVEL_CHOICES + level]! : -1;
    if (previousLevel === level) continue;
    if (level !== NOT_DRAWN) ranges.push({ batch, level, from, to });
    level = previousLevel;
    to = from;
  }
  return ranges;
}
