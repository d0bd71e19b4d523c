import { COVERS, EDGE, edgesOf, SHARP } from './edges';
import type { Figure } from './figure';
import type { Lines } from './merge-lines';
import type { Scenery } from './scenery';
import type { Sight } from './sight';
import { Stretches } from './stretches';

/** Sorts the stretches of each edge into those that are drawn and those that are hidden. */
export class Divider {
  private readonly unseen = new Stretches();
  /** With each figure's edges, where on the tape it says what the figure itself leaves of them. */
  private readonly known = new Map<Figure, { edges: number[]; onTape: Int32Array | undefined }>();
  private readonly tape = [NaN];

  constructor(
    private readonly scenery: Scenery,
    private readonly sight: Sight,
    private readonly lines: Lines,
    private readonly hiddenRank: number,
  ) {}

  divide(index: number, rank: number): void {
    const { scenery, sight, lines, unseen, tape } = this;
    const { seen, seams, line } = sight;
    const placement = scenery.placements[index]!;
    const { edges, onTape } = this.edgesOf(placement.figure);
    if (edges.length > 0) scenery.approach(index);
    for (let i = 0; i < edges.length; i += EDGE) {
      const traits = edges[i + 2]!;
      if (!sight.take(placement, edges[i]!, edges[i + 1]!, (traits & SHARP) > 0)) continue;
      const at = onTape ? onTape[i]! : 0;
      if (at > 0) seams.read(tape, seen.read(tape, at), placement.surface);
      else {
        sight.lookPast(placement);
        if (seen.count === 0) seams.clear();
        if (onTape) {
          onTape[i] = tape.length;
          seen.write(tape);
          seams.write(tape);
        }
      }
      unseen.count = 0;
      sight.keepToPaper(unseen);
      if (seen.count > 0) sight.lookPastOthers(placement);
      if (traits & COVERS) seams.removeFrom(seen);
      unseen.removeAll(seen);
      if (!(traits & COVERS)) seams.removeFrom(seen);
      lines.addAlong(line, unseen, this.hiddenRank);
      lines.addAlong(line, seen, rank);
    }
  }

  private edgesOf(figure: Figure) {
    let known = this.known.get(figure);
    if (known) return known;
    const edges = edgesOf(figure);
    this.known.set(figure, (known = { edges, onTape: figure.uses > 1 ? new Int32Array(edges.length) : undefined }));
    return known;
  }
}
