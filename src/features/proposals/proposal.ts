import { axesFromLocal, boxFromLocal } from '../../geometry/math/axes';
import { unionOfBoxes } from '../../geometry/math/box';
import { prepareShape } from '../../geometry/mesh/prepare-shape';
import { meshSolid } from '../../geometry/mesh/solid';
import { type Body, rgba } from '../../ifc/body';
import type { ElementState, GeneratedGeometry } from '../../review/edits/revision';
import { type ProposedShape, shapeKind, solidsOf } from './shapes';

/** A warm, see-through colour, so that a proposal is never taken for what the architect drew. */
export const PROPOSAL_LOOK = { color: '#f0922b', opacity: 0.5 };

/** A shape with its colour. An edit never changes one, but puts another in its place. */
export class Proposal implements GeneratedGeometry {
  private cachedBody: Body | undefined;

  constructor(
    readonly shape: ProposedShape,
    readonly color: string,
    readonly opacity: number,
  ) {}

  get canStretch(): boolean {
    return shapeKind(this.shape.kind).canStretch;
  }

  body(): Body {
    this.cachedBody ??= this.mesh();
    return this.cachedBody;
  }

  private mesh(): Body {
    const { axes, solids } = solidsOf(this.shape);
    const color = rgba(this.color, this.opacity);
    const fragments = solids.map((solid) => {
      const { positions, indices } = meshSolid(solid);
      return { shape: prepareShape(positions, indices), axes: axesFromLocal(axes, solid.axes), color };
    });
    const box = unionOfBoxes(
      fragments.map((part) => boxFromLocal(part.axes, part.shape.positions, part.shape.box)),
    );
    return { expressId: 0, fragments, box, axes };
  }
}

/** Returns undefined for an element that is not a proposal. */
export const proposalIn = ({ generated }: ElementState): Proposal | undefined =>
  generated instanceof Proposal ? generated : undefined;
