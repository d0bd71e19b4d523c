import type { Region } from '../math/polygon';
import { clipPath, type Rect } from '../math/rect';
import { clipRegion, unionRegions } from '../math/regions';
import type { Vec2 } from '../math/vector';
import { combineCuts, cutMesh, type MeshCut } from '../mesh/plane-cut';
import type { MeshInstance } from './mesh-instance';
import type { ViewSpaceMesh } from './view-space-mesh';

export interface ProjectedCut {
  readonly kind: string;
  readonly regions: readonly Region[];
  /** The cut through an open surface, such as terrain, is a path and not a region. */
  readonly paths: readonly Vec2[][];
}

export interface CutPart {
  readonly instance: MeshInstance;
  readonly joins: string | undefined;
}

interface CutsOfKind {
  /** The regions of a group are united. A region that joins nothing is the key of a group of its own. */
  readonly groups: Map<string | Region, Region[]>;
  readonly paths: Vec2[][];
}

/** Parts that are nearer to each other than this touch. In metres. */
const JOINING_GAP = 0.001;

/** Cuts solids with the view plane, collects the cuts by kind, and unites those that belong together. */
export class CutCollector {
  private readonly cutsByKind = new Map<string, CutsOfKind>();
  private readonly cutsByMesh = new Map<ViewSpaceMesh, MeshCut>();

  addSolid(kind: string, parts: readonly CutPart[]): void {
    if (parts.length === 0) return;
    const { regions, paths } = combineCuts(parts, ({ instance }) => this.cutInstance(instance));
    const cuts: CutsOfKind = this.cutsByKind.get(kind) ?? { groups: new Map(), paths: [] };
    this.cutsByKind.set(kind, cuts);
    cuts.paths.push(...paths);
    for (const { region, part } of regions) {
      const key = part.joins ?? region;
      const group = cuts.groups.get(key);
      if (group) group.push(region);
      else cuts.groups.set(key, [region]);
    }
  }

  /** Gives the cuts of each kind that has any within the bounds. */
  finish(bounds: Rect): ProjectedCut[] {
    const clipAndUnite = (group: readonly Region[]) => {
      const clipped = group.flatMap((region) => clipRegion(region, bounds));
      return unionRegions(clipped, JOINING_GAP);
    };
    return [...this.cutsByKind]
      .map(([kind, { groups, paths }]) => ({
        kind,
        regions: [...groups.values()].flatMap(clipAndUnite),
        paths: paths.flatMap((path) => clipPath(path, bounds)),
      }))
      .filter(({ regions, paths }) => regions.length + paths.length > 0);
  }

  private cutInstance(instance: MeshInstance): MeshCut {
    const { mesh } = instance;
    const cut = this.cutsByMesh.get(mesh) ?? cutMesh(mesh.points, mesh.shape.triangles);
    this.cutsByMesh.set(mesh, cut);
    const toViewPlane = (points: readonly Vec2[]) => instance.toViewPlane(points);
    return {
      regions: cut.regions.map(({ outer, holes }) => ({
        outer: toViewPlane(outer),
        holes: holes.map(toViewPlane),
      })),
      paths: cut.paths.map(toViewPlane),
    };
  }
}
