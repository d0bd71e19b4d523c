import type { Axes } from '../math/axes';
import type { PlaneFrame } from '../math/plane';
import { rectAbout } from '../math/rect';
import type { Vec2 } from '../math/vector';
import { chained } from './chains';
import { type CutPart, Cutter, type ProjectedCut } from './cutter';
import { Divider } from './divider';
import type { PlainShape } from './figure';
import { Layout } from './layout';
import { CUT, HIDDEN, Lines, MINOR, VISIBLE } from './lines';
import { mergeLines } from './merge-lines';
import type { Placement } from './placement';
import { placeIn } from './places';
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

/** The frame's origin is the middle of the paper. */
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

/** An orthographic view as exact lines. @param report hears how far it has got, from 0 to 1 */
export function project(
  { frame, size, depth, solids }: ProjectionJob,
  report?: (fraction: number) => void,
): Projection {
  const paper = rectAbout([0, 0], size);
  const layout = new Layout(frame, paper, depth);
  const cutter = new Cutter();
  const surfaces = new Map<unknown, number>();
  solids.forEach(({ kind, isMinor, parts }, index) => {
    const placed: Placement[] = [];
    const cutParts: CutPart[] = [];
    for (const part of parts) {
      const surface = placeIn(surfaces, part.joins ?? part);
      const placement = layout.place(part.shape, part.axes, index, surface);
      if (placement) placed.push(placement);
      if (placement?.figure.isCut) cutParts.push({ placement, joins: part.joins });
    }
    layout.addSolid({ parts: placed, rank: isMinor ? MINOR : VISIBLE });
    cutter.add(kind, cutParts);
    if (index % 200 === 0) report?.((0.2 * index) / solids.length);
  });

  const cuts = cutter.finish(paper);
  const lines = new Lines();
  for (const { regions, paths } of cuts) {
    for (const region of regions) {
      layout.addLid(region);
      for (const loop of [region.outer, ...region.holes]) lines.addPath([...loop, loop[0]!], CUT);
    }
    for (const path of paths) lines.addPath(path, CUT);
  }

  const scenery = new Scenery(layout.figures, layout.placements, ON_FACE);
  const divider = new Divider(scenery, new Sight(scenery, paper, depth), lines);
  layout.copies.forEach((copies, index) => {
    if (index % 20 === 0) report?.(0.3 + (0.5 * index) / layout.copies.length);
    divider.divide(copies);
  });
  report?.(0.8);
  const merged = mergeLines(lines);
  return {
    cuts,
    visible: chained(merged, VISIBLE),
    minor: chained(merged, MINOR),
    hidden: chained(merged, HIDDEN),
  };
}
