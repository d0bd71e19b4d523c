import { BoxForest, Probe } from './box-forest';
import type { Figure } from './figure';
import type { Placement } from './placement';

/** More than these are not worth a list of their own. */
const MOST_NEIGHBOURS = 32;

/** Which placements count, by whether they are of the same solid. */
export type Kin = 'any' | 'own' | 'others';

/** All that can hide something: a tree of the placements, and one of each figure's triangles once it is needed. */
export class Scenery {
  readonly forest: BoxForest;
  private readonly root: number;
  private readonly around: Probe;
  private readonly neighbours = new Int32Array(MOST_NEIGHBOURS);
  private neighbourCount = 0;
  private approached: Placement | undefined;
  private kin: Kin = 'any';

  /** @param reach how far off, in any direction, a face can matter to an edge */
  constructor(
    figures: readonly Figure[],
    readonly placements: readonly Placement[],
    private readonly reach: number,
  ) {
    this.forest = new BoxForest(
      figures.reduce((sum, { shape }) => sum + shape.triangles.length / 3, placements.length),
    );
    for (let i = 0; i < placements.length; i++)
      placements[i]!.writeBox(this.forest.boxes, this.forest.add(i));
    this.root = this.forest.plant();
    this.around = new Probe(this.forest, reach);
  }

  /** Picks out what is near one placement, before its edges are taken in turn. */
  approach(placement: Placement, kin: Kin): void {
    const { around, neighbours } = this;
    this.approached = placement;
    this.kin = kin;
    around.cover(placement.index);
    around.deepest = placement.figure.farthest + this.reach;
    around.start(this.root);
    let count = 0;
    for (let next = around.next(); next >= 0 && count <= MOST_NEIGHBOURS; next = around.next())
      if (this.counts(next) && count++ < MOST_NEIGHBOURS) neighbours[count - 1] = next;
    this.neighbourCount = count;
  }

  /** Starts a search along an edge of the placement that was approached. Not all that it finds `counts`. */
  search(probe: Probe): void {
    if (this.neighbourCount > MOST_NEIGHBOURS) probe.start(this.root);
    else probe.startAmong(this.neighbours, this.neighbourCount);
  }

  counts(index: number): boolean {
    const { kin, approached } = this;
    if (index === approached!.index) return false;
    return kin === 'any' || (this.placements[index]!.solid === approached!.solid) === (kin === 'own');
  }
}
