import { type Axes, axesOutOf, WORLD_AXES } from '../../geometry/math/axes';
import { scale } from '../../geometry/math/vector';
import { Alignments } from '../alignment/alignments';
import { readAxes } from '../placement';
import type { StepFile, StepRecord } from '../step/step-file';
import { asId } from '../step/values';
import { metresPerUnit } from '../units';

export interface Placed {
  /** Whether the placement is plain, hangs from a grid, or runs in a circle. */
  readonly kind: 'plain' | 'grid' | 'cyclic';
  /** In metres. Undefined where only a mesher can tell. */
  readonly axes: Axes | undefined;
}

/** Says where each product stands, reading every placement once. */
export function placementReader(step: StepFile): (expressId: number) => Placed {
  const known = new Map<number, Placed>();
  const unit = metresPerUnit(step);
  const alignments = new Alignments(step);

  function within(parent: Placed, placement: StepRecord): Placed {
    if (placement.type === 'IFCGRIDPLACEMENT') return { kind: 'grid', axes: undefined };
    const own =
      placement.type === 'IFCLINEARPLACEMENT'
        ? alignments.localAxes(placement)
        : readAxes(step, step.record(asId(placement.values[1])));
    const axes = own && parent.axes && axesOutOf(parent.axes, { ...own, origin: scale(own.origin, unit) });
    return { kind: parent.kind, axes };
  }

  return (expressId) => {
    const chain = new Map<number, StepRecord>();
    let placed: Placed | undefined;
    for (let id = asId(step.record(expressId)?.values[5]); id !== undefined;) {
      placed = chain.has(id) ? { kind: 'cyclic', axes: undefined } : known.get(id);
      const placement = placed ? undefined : step.record(id);
      if (placement) chain.set(id, placement);
      id = placement?.type === 'IFCGRIDPLACEMENT' ? undefined : asId(placement?.values[0]);
    }
    placed ??= { kind: 'plain', axes: WORLD_AXES };
    for (const [id, placement] of [...chain].reverse()) known.set(id, (placed = within(placed, placement)));
    return placed;
  };
}
