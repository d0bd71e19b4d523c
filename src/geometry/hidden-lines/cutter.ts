import type { Region } from '../math/polygon';
import { clipPath, type Rect } from '../math/rect';
import { clipRegion, joinRegions } from '../math/regions';
import type { Vec2 } from '../math/vector';
import { closeTogether, type Cut, cutOf, type PartCut } from '../mesh/plane-cut';
import type { Figure } from './figure';
import type { Placement } from './placement';

export interface ProjectedCut {
  readonly kind: string;
  readonly regions: readonly Region[];
  /** Of a bare surface, such as terrain. */
  readonly paths: readonly Vec2[][];
}

export interface CutPart {
  readonly placement: Placement;
  readonly joins: string | undefined;
}

/** Parts that are nearer to each other than this touch. In metres. */
const JOINING_GAP = 0.001;

/** Gathers the cuts of the solids by kind, and joins those that belong together. */
export class Cutter {
  private readonly kinds = new Map<string, { groups: Map<unknown, Region[]>; paths: Vec2[][] }>();
  private readonly known = new Map<Figure, PartCut>();

  /** Takes the parts of one solid. */
  add(kind: string, parts: readonly CutPart[]): void {
    if (parts.length === 0) return;
    const { regions, paths }: Cut<CutPart> = closeTogether(parts, ({ placement }) => this.cut(placement));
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

  private cut(placement: Placement): PartCut {
    const { figure } = placement;
    let cut = this.known.get(figure);
    if (!cut) this.known.set(figure, (cut = cutOf(figure.points, figure.shape.triangles)));
    const onPaper = (points: readonly Vec2[]) => placement.onPaper(points);
    return {
      regions: cut.regions.map(({ outer, holes }) => ({ outer: onPaper(outer), holes: holes.map(onPaper) })),
      paths: cut.paths.map(onPaper),
    };
  }
}
