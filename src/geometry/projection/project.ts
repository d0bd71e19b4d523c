import type { Axes } from '../axes';
import type { PlaneFrame } from '../plane';
import { CUT_DEPTH } from '../plane-cut';
import { triangulate, type Region } from '../polygon';
import { rectAbout } from '../rect';
import type { Vec2 } from '../vector';
import { Cutter, type CutPart, type ProjectedCut } from './cutter';
import { Divider } from './divider';
import { Figure, type PlainShape } from './figure';
import { chained, Lines, mergeLines } from './merge-lines';
import { Figures, Placement } from './placement';
import { Scenery } from './scenery';
import { ON_FACE, Sight } from './sight';

export interface ProjectedSolid {
  /** Cuts are grouped by this. */
  readonly kind: string;
  /** Its lines are lighter, and give way to the building's. */
  readonly isMinor: boolean;
  /** Parts with the same `joins` become one where they touch. */
  readonly parts: readonly {
    readonly shape: PlainShape;
    readonly axes: Axes;
    readonly joins?: string | undefined;
  }[];
}

/** Plain data, so that it can be sent to a worker. The frame's origin is the middle of the paper. */
export interface ProjectionJob {
  readonly frame: PlaneFrame;
  readonly size: Vec2;
  readonly depth: number;
  readonly solids: readonly ProjectedSolid[];
}

/** In metres from the frame's origin. */
export interface Projection {
  readonly cuts: readonly ProjectedCut[];
  readonly visible: readonly Vec2[][];
  readonly minor: readonly Vec2[][];
  readonly hidden: readonly Vec2[][];
}

const NO_SHAPE = { positions: new Float32Array(), edges: new Uint32Array() };
/** The ranks of lines. */
const [CUT, VISIBLE, MINOR, HIDDEN, RANKS] = [0, 1, 2, 3, 4];

/** An orthographic view as exact lines. @param report hears how far it has got, from 0 to 1 */
export function project(
  { frame, size, depth, solids }: ProjectionJob,
  report?: (fraction: number) => void,
): Projection {
  const rect = rectAbout([0, 0], size);
  const [figures, cutter, surfaces] = [new Figures(frame, depth), new Cutter(), new Map<unknown, number>()];
  const [placements, ranks]: [Placement[], number[]] = [[], []];
  solids.forEach(({ kind, isMinor, parts }, index) => {
    const cutParts: CutPart[] = [];
    for (const part of parts) {
      const key = part.joins ?? part;
      const surface = surfaces.get(key) ?? surfaces.set(key, surfaces.size).size - 1;
      const placement = figures.place(part.shape, part.axes, surface);
      if (!placement.figure.isInVolume) continue;
      placements.push(placement);
      ranks.push(isMinor ? MINOR : VISIBLE);
      if (placement.figure.isCut) cutParts.push({ placement, joins: part.joins });
    }
    cutter.add(kind, cutParts);
    if (index % 200 === 0) report?.((0.2 * index) / solids.length);
  });
  const cuts = cutter.finish(rect);
  const lids = cuts.flatMap(({ regions }) => regions.map((region) => lidOver(region, depth)));
  const scenery = new Scenery([...figures.all, ...lids], [...placements, ...lids.map((lid) => new Placement(lid, -1))], ON_FACE);

  const lines = new Lines();
  for (const { regions, paths } of cuts) {
    for (const { outer, holes } of regions) for (const loop of [outer, ...holes]) lines.addPath([...loop, loop[0]!], CUT);
    for (const path of paths) lines.addPath(path, CUT);
  }
  const divider = new Divider(scenery, new Sight(scenery, rect, depth), lines, HIDDEN);
  ranks.forEach((rank, index) => {
    divider.divide(index, rank);
    if (index % 50 === 0) report?.(0.3 + (0.5 * index) / placements.length);
  });
  report?.(0.8);
  const merged = mergeLines(lines, RANKS);
  return { cuts, visible: chained(merged, VISIBLE), minor: chained(merged, MINOR), hidden: chained(merged, HIDDEN) };
}

/** A cut face hides what is under it. */
function lidOver(region: Region, depth: number): Figure {
  const { points, indices } = triangulate(region);
  const flat = new Float64Array(3 * points.length).fill(CUT_DEPTH);
  points.forEach((point, i) => flat.set(point, 3 * i));
  return new Figure({ ...NO_SHAPE, triangles: new Uint32Array(indices) }, flat, depth);
}
