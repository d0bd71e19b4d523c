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
  const [surfaces, cutter] = [new Map<unknown, number>(), new Cutter(frame)];
  const [major, minor]: [number[], number[]] = [[], []];
  const faces = solids.flatMap((solid, index) => {
    const own = solid.parts.map((part): Faces => {
      const [points, key] = [onPaper(part.shape, part.axes, frame), part.joins ?? part];
      collectEdges(part.shape, points, rect, depth, solid.isMinor ? minor : major);
      const surface = surfaces.get(key) ?? surfaces.set(key, surfaces.size).size - 1;
      return { points, triangles: part.shape.triangles, surface };
    });
    cutter.add({ ...solid, parts: solid.parts.filter((_, i) => isCut(own[i]!.points)) });
    if (index % 200 === 0) report?.((0.3 * index) / solids.length);
    return own;
  });
  const cuts = cutter.finish(rect);
  for (const region of cuts.flatMap(({ regions }) => regions)) {
    const { points, indices } = triangulate(region);
    const flat = Float64Array.from(points.flatMap((point) => [...point, CUT_DEPTH]));
    faces.push({ points: flat, triangles: Uint32Array.from(indices), surface: -1 });
  }
  const occluders = new Occluders(
    rect,
    faces.reduce((sum, { triangles }) => sum + triangles.length / 3, 0),
  );
  for (const each of faces) addFaces(each, depth, occluders);

  const sight = new Sight(occluders, depth);
  const ranks: [number[], number[], number[], number[]] = [sidesOf(cuts), [], [], []];
  const reportFrom = (done: number) => (at: number) =>
    report?.(0.4 + (0.4 * (done + at)) / (major.length + minor.length));
  divide(major, sight, ranks[1], ranks[3], reportFrom(0));
  divide(minor, sight, ranks[2], ranks[3], reportFrom(major.length));
  report?.(0.8);
  const [width, height] = rectSize(rect);
  const [, visible, lighter, hidden] = mergeLines(ranks, Math.max(0.05, (width + height) / 400));
  return { cuts, visible: chained(visible!), minor: chained(lighter!), hidden: chained(hidden!) };
}

/** Triangles on the paper. The surface of a cut is -1. */
interface Faces {
  readonly points: Float64Array;
  readonly triangles: Uint32Array;
  readonly surface: number;
}

function isCut(points: Float64Array): boolean {
  for (let i = 2; i < points.length; i += 3) if (points[i]! < CUT_DEPTH) return true;
  return false;
}

function addFaces({ points, triangles, surface }: Faces, depth: number, occluders: Occluders): void {
  for (let i = 0; i < triangles.length; i += 3) {
    const a = 3 * triangles[i]!;
    const b = 3 * triangles[i + 1]!;
    const c = 3 * triangles[i + 2]!;
    const isBehind = surface < 0 || Math.max(points[a + 2]!, points[b + 2]!, points[c + 2]!) > CUT_DEPTH;
    if (isBehind && Math.min(points[a + 2]!, points[b + 2]!, points[c + 2]!) < depth)
      occluders.add(points, a, b, c, surface);
  }
}

/** Sorts the stretches of each edge into those that are drawn and those that are hidden. */
function divide(
  edges: number[],
  sight: Sight,
  drawn: number[],
  hidden: number[],
  report: (at: number) => void,
): void {
  const add = (at: number, shares: readonly number[], into: number[]) => {
    for (const share of shares)
      into.push(
        edges[at]! + share * (edges[at + 3]! - edges[at]!),
        edges[at + 1]! + share * (edges[at + 4]! - edges[at + 1]!),
      );
  };
  for (let at = 0; at < edges.length; at += 6) {
    const { seen, lines } = sight.along(edges, at);
    let unseen = [0, 1];
    for (let i = 0; i < seen.length; i += 2) unseen = without(unseen, seen[i]!, seen[i + 1]!);
    add(at, lines, drawn);
    add(at, unseen, hidden);
    if (at % 60_000 === 0) report(at);
  }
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
    if (parts.length === 0) return;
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
