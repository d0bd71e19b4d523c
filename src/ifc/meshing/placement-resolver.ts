import { type Axes, axesFromLocal, WORLD_AXES } from '../../geometry/math/axes';
import { scale } from '../../geometry/math/vector';
import { Alignments } from '../alignment/alignments';
import { readAxisPlacement } from '../placement';
import { IfcLocalPlacement, IfcProduct } from '../schemas/attribute-indices';
import { type EntityInstance, follow } from '../step/entity-instance';
import type { StepFile } from '../step/step-file';
import { asId } from '../step/values';
import { metresPerUnit } from '../units';

export interface ResolvedPlacement {
  /** Whether the chain of placements is plain, hangs from a grid, or runs in a circle. */
  readonly kind: 'plain' | 'grid' | 'cyclic';
  /** In metres. They are undefined where only a mesher can work them out. */
  readonly axes: Axes | undefined;
}

const AT_ORIGIN: ResolvedPlacement = { kind: 'plain', axes: WORLD_AXES };
const ON_GRID: ResolvedPlacement = { kind: 'grid', axes: undefined };
const CYCLIC: ResolvedPlacement = { kind: 'cyclic', axes: undefined };

/** Works out where each product stands, reading every placement once. */
export class PlacementResolver {
  private readonly resolved = new Map<number, ResolvedPlacement>();
  private readonly unit: number;
  private readonly alignments: Alignments;

  constructor(private readonly step: StepFile) {
    this.unit = metresPerUnit(step);
    this.alignments = new Alignments(step);
  }

  placementOf(expressId: number): ResolvedPlacement {
    const placementId = asId(this.step.instance(expressId)?.values[IfcProduct.ObjectPlacement]);
    const { chain, base } = this.unresolvedChain(placementId);
    let current = base;
    for (const placement of [...chain.values()].reverse()) {
      current = this.resolve(placement, current);
      this.resolved.set(placement.id, current);
    }
    return current;
  }

  /** Climbs from a placement through those that are not resolved yet. The last of them is relative to `base`. */
  private unresolvedChain(id: number | undefined): {
    chain: Map<number, EntityInstance>;
    base: ResolvedPlacement;
  } {
    const chain = new Map<number, EntityInstance>();
    while (id !== undefined) {
      const base = chain.has(id) ? CYCLIC : this.resolved.get(id);
      if (base) return { chain, base };
      const placement = this.step.instance(id);
      if (!placement) break;
      chain.set(id, placement);
      if (placement.type === 'IFCGRIDPLACEMENT') break;
      id = asId(placement.values[IfcLocalPlacement.PlacementRelTo]);
    }
    return { chain, base: AT_ORIGIN };
  }

  private resolve(placement: EntityInstance, parent: ResolvedPlacement): ResolvedPlacement {
    if (placement.type === 'IFCGRIDPLACEMENT') return ON_GRID;
    const local =
      placement.type === 'IFCLINEARPLACEMENT'
        ? this.alignments.localAxes(placement)
        : readAxisPlacement(this.step, follow(this.step, placement, IfcLocalPlacement.RelativePlacement));
    if (!local || !parent.axes) return { kind: parent.kind, axes: undefined };
    const inMetres = { ...local, origin: scale(local.origin, this.unit) };
    return { kind: parent.kind, axes: axesFromLocal(parent.axes, inMetres) };
  }
}
