import { COVERS, EDGE, edgesOf, SHARP } from './edges';
import type { Figure } from './figure';
import type { PlacedSolid } from './layout';
import { HIDDEN, Lines } from './lines';
import { mergeLines } from './merge-lines';
import type { Placement } from './placement';
import type { Scenery } from './scenery';
import type { Sight } from './sight';

const WORTH_MERGING = 64;

/** What a solid leaves of its own edges. */
interface OwnView {
  readonly hidden: Lines;
  /** For each part, the edges that it leaves something of: their vertices and traits, what is seen, and the flanks. */
  readonly tapes: readonly number[][];
}

/** Sorts the stretches of each edge into those that are drawn and those that are hidden. */
export class Divider {
  private readonly edges = new Map<Figure, number[]>();

  constructor(
    private readonly scenery: Scenery,
    private readonly sight: Sight,
    private readonly lines: Lines,
  ) {}

  /** Takes solids that are alike, and lie wholly on the paper if there are several. */
  divide(copies: readonly PlacedSolid[]): void {
    const { parts, rank } = copies[0]!;
    if (copies.length === 1) {
      for (const part of parts) this.divideAlone(part, rank);
      return;
    }
    const { hidden, tapes } = this.ownViewOf(parts);
    for (const copy of copies) {
      this.lines.addMoved(hidden, copy.parts[0]!.since(parts[0]!));
      copy.parts.forEach((part, i) =>
        this.divideCopy(part, tapes[i]!, part.surface - parts[i]!.surface, copy.rank),
      );
    }
  }

  private divideAlone(part: Placement, rank: number): void {
    const { sight } = this;
    const edges = this.edgesOf(part.figure);
    if (edges.length > 0) this.scenery.approach(part, 'any');
    for (let i = 0; i < edges.length; i += EDGE) {
      if (!sight.take(part, edges[i]!, edges[i + 1]!, (edges[i + 2]! & SHARP) > 0)) continue;
      sight.lookPast(part);
      this.finish(edges[i + 2]!, rank);
    }
  }

  private ownViewOf(parts: readonly Placement[]): OwnView {
    const { sight } = this;
    const hidden = new Lines();
    const tapes = parts.map((part) => {
      const edges = this.edgesOf(part.figure);
      const tape = [NaN];
      if (edges.length > 0) this.scenery.approach(part, 'own');
      for (let i = 0; i < edges.length; i += EDGE) {
        if (!sight.take(part, edges[i]!, edges[i + 1]!, (edges[i + 2]! & SHARP) > 0)) continue;
        sight.lookPast(part);
        sight.lookPastNeighbours();
        if (sight.seen.count === 0) {
          hidden.addAlong(sight.line, sight.whole, HIDDEN);
          continue;
        }
        tape.push(edges[i]!, edges[i + 1]!, edges[i + 2]!);
        sight.seen.write(tape);
        sight.seams.write(tape);
      }
      return tape;
    });
    return { hidden: hidden.count < WORTH_MERGING ? hidden : mergeLines(hidden), tapes };
  }

  private divideCopy(part: Placement, tape: readonly number[], surfaceShift: number, rank: number): void {
    const { sight } = this;
    if (tape.length > 1) this.scenery.approach(part, 'others');
    for (let at = 1; at < tape.length;) {
      const traits = tape[at + 2]! | 0;
      const isInVolume = sight.take(part, tape[at]! | 0, tape[at + 1]! | 0, (traits & SHARP) > 0);
      at = sight.seams.read(tape, sight.seen.read(tape, at + EDGE), surfaceShift);
      if (isInVolume) this.finish(traits, rank);
    }
  }

  private finish(traits: number, rank: number): void {
    const { sight, lines } = this;
    const { seen, seams, whole, line } = sight;
    sight.lookPastNeighbours();
    // A seam is no line at all, unless another edge is hidden behind it.
    if (!(traits & COVERS)) whole.removeAll(seen);
    seams.removeFrom(seen);
    if (traits & COVERS) whole.removeAll(seen);
    lines.addAlong(line, whole, HIDDEN);
    lines.addAlong(line, seen, rank);
  }

  private edgesOf(figure: Figure): number[] {
    let edges = this.edges.get(figure);
    if (!edges) this.edges.set(figure, (edges = edgesOf(figure)));
    return edges;
  }
}
