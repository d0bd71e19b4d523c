import type { Axes } from '../axes';
import { EMPTY_BOX } from '../box';
import type { PlaneFrame } from '../plane';
import { CUT_DEPTH, cutParts } from '../plane-cut';
import { triangulate, type Region } from '../polygon';
import { clipPath, rectAbout, rectSize, type Rect } from '../rect';
import { clipRegion, joinRegions } from '../regions';
import type { Vec2 } from '../vector';
import { collectEdges, onPaper, type PlainShape } from './edges';
import { chained, mergeLines } from './merge-lines';
import { Occluders } from './occluders';
import { Sight, without } from './sight';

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

export interface ProjectedCut {
  readonly kind: string;
  readonly regions: readonly Region[];
  /** Of a bare surface, such as terrain. */
  readonly paths: readonly Vec2[][];
}

/** In metres from the frame's origin. */
export interface Projection {
  readonly cuts: readonly ProjectedCut[];
  readonly visible: readonly Vec2[][];
  readonly minor: readonly Vec2[][];
  readonly hidden: readonly Vec2[][];
}

/** Parts that are nearer to each other than this touch. In metres. */
const JOINING_GAP = 0.001;

/** An orthographic view as exact lines. @param report hears how far it has got, from 0 to 1 */
export function project(
  { frame, size, depth, solids }: ProjectionJob,
  report?: (fraction: number) => void,
): Projection {
  const rect = rectAbout([0, 0], size);
  const occluders = new Occluders(rect);
  const [major, minor]: [number[], number[]] = [[], []];
  const [surfaces, cutter] = [new Map<unknown, number>(), new Cutter(frame)];
  for (const [index, solid] of solids.entries()) {
    let isCut = false;
    for (const part of solid.parts) {
      const [points, { triangles }, key] = [
        onPaper(part.shape, part.axes, frame),
        part.shape,
        part.joins ?? part,
      ];
      const surface = surfaces.get(key) ?? surfaces.set(key, surfaces.size).size - 1;
      for (let i = 0; i < triangles.length; i += 3) {
        const [a, b, c] = [3 * triangles[i]!, 3 * triangles[i + 1]!, 3 * triangles[i + 2]!];
        const [nearest, farthest] = [
          Math.min(points[a + 2]!, points[b + 2]!, points[c + 2]!),
          Math.max(points[a + 2]!, points[b + 2]!, points[c + 2]!),
        ];
        isCut ||= nearest < CUT_DEPTH;
        if (farthest > CUT_DEPTH && nearest < depth) occluders.add(points, a, b, c, surface);
      }
      collectEdges(part.shape, points, rect, depth, solid.isMinor ? minor : major);
    }
    if (isCut) cutter.add(solid);
    if (index % 200 === 0) report?.((0.3 * index) / solids.length);
  }
  const cuts = cutter.finish(rect);
  for (const region of cuts.flatMap(({ regions }) => regions)) {
    const { points, indices } = triangulate(region);
    const flat = points.flatMap((point) => [...point, CUT_DEPTH]);
    for (let i = 0; i < indices.length; i += 3)
      occluders.add(flat, 3 * indices[i]!, 3 * indices[i + 1]!, 3 * indices[i + 2]!, -1);
  }
  occluders.index();

  const [sight, ranks] = [
    new Sight(occluders),
    [sidesOf(cuts), [], [], []] as [number[], number[], number[], number[]],
  ];
  for (const [rank, edges] of [
    [1, major],
    [2, minor],
  ] as const) {
    for (let at = 0; at < edges.length; at += 6) {
      const { seen, lines } = sight.along(edges, at);
      let unseen = [0, 1];
      for (let i = 0; i < seen.length; i += 2) unseen = without(unseen, seen[i]!, seen[i + 1]!);
      const pointAt = (share: number, into: number[]) =>
        into.push(
          edges[at]! + share * (edges[at + 3]! - edges[at]!),
          edges[at + 1]! + share * (edges[at + 4]! - edges[at + 1]!),
        );
      for (const share of lines) pointAt(share, ranks[rank]);
      for (const share of unseen) pointAt(share, ranks[3]);
      if (at % 60_000 === 0)
        report?.(0.4 + (0.4 * (at + (rank - 1) * major.length)) / (major.length + minor.length));
    }
  }
  report?.(0.8);
  const [width, height] = rectSize(rect);
  const [, visible, lighter, hidden] = mergeLines(ranks, Math.max(0.05, (width + height) / 400));
  return { cuts, visible: chained(visible!), minor: chained(lighter!), hidden: chained(hidden!) };
}

const sidesOf = (cuts: readonly ProjectedCut[]): number[] =>
  cuts
    .flatMap(({ regions, paths }) => [
      ...regions.flatMap(({ outer, holes }) => [outer, ...holes]).map((loop) => [...loop, loop[0]!]),
      ...paths,
    ])
    .flatMap((path) => path.slice(1).flatMap((point, i) => [...path[i]!, ...point]));

/** Gathers the cuts of the solids by kind, and joins those that belong together. */
class Cutter {
  private readonly kinds = new Map<string, { groups: Map<unknown, Region[]>; paths: Vec2[][] }>();

  constructor(private readonly frame: PlaneFrame) {}

  add({ kind, parts }: ProjectedSolid): void {
    const placed = parts.map(({ shape: { positions, triangles, edges }, axes, joins }) => ({
      shape: {
        positions,
        normals: new Uint32Array(),
        box: EMPTY_BOX,
        triangles: () => triangles,
        edges: () => edges,
      },
      axes,
      joins,
    }));
    const { regions, paths } = cutParts(placed, this.frame);
    const own = this.kinds.get(kind) ?? { groups: new Map<unknown, Region[]>(), paths: [] };
    this.kinds.set(kind, own);
    own.paths.push(...paths);
    for (const { region, part } of regions)
      if (!own.groups.get(part.joins)?.push(region)) own.groups.set(part.joins ?? region, [region]);
  }

  finish(rect: Rect): ProjectedCut[] {
    return [...this.kinds]
      .map(([kind, { groups, paths }]) => ({
        kind,
        regions: [...groups.values()].flatMap((regions) =>
          joinRegions(
            regions.flatMap((region) => clipRegion(region, rect)),
            JOINING_GAP,
          ),
        ),
        paths: paths.flatMap((path) => clipPath(path, rect)),
      }))
      .filter(({ regions, paths }) => regions.length + paths.length > 0);
  }
}
