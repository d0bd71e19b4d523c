import { BoxForest, Probe } from './box-forest';
import type { Figure } from './figure';
import type { Placement } from './placement';

/** More than these are not worth a list of their own. */
const MOST_NEIGHBOURS = 32;

/** All that can hide something: a tree of the placements, and one of each figure's triangles once it is needed. */
export class Scenery {
  readonly forest: BoxForest;
  private readonly root: number;
  private readonly around: Probe;
  private readonly neighbours = new Int32Array(MOST_NEIGHBOURS);
  private neighbourCount = 0;

  /** @param reach how far off, in any direction, a face can matter to an edge */
  constructor(
    figures: readonly Figure[],
    readonly placements: readonly Placement[],
    private readonly reach: number,
  ) {
    this.forest = new BoxForest(figures.reduce((sum, { shape }) => sum + shape.triangles.length / 3, placements.length));
    for (let i = 0; i < placements.length; i++) placements[i]!.writeBox(this.forest.boxes, this.forest.add(i));
    this.root = this.forest.plant();
    this.around = new Probe(this.forest, reach);
  }

  /** Picks out what is near one placement, before its edges are taken in turn. */
  approach(index: number): void {
    const { around, neighbours } = this;
    around.cover(index);
    around.deepest = this.placements[index]!.figure.farthest + this.reach;
    around.start(this.root);
    this.neighbourCount = 0;
    for (let next = around.next(); next >= 0 && this.neighbourCount <= MOST_NEIGHBOURS; next = around.next())
      if (next !== index && this.neighbourCount++ < MOST_NEIGHBOURS) neighbours[this.neighbourCount - 1] = next;
  }

  /** Starts a search for placements along an edge of the one that was approached. It may find that one too. */
  search(probe: Probe): void {
    if (this.neighbourCount > MOST_NEIGHBOURS) probe.start(this.root);
    else probe.startAmong(this.neighbours, this.neighbourCount);
  }
}
