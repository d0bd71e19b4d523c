import { overlap } from '../../geometry/math/box';
import { penetrates } from '../../geometry/mesh/penetration';
import { type Element, isOpening } from '../../model/element';
import { counted } from '../../model/text/words';
import type { SceneState } from '../../review/scene/scene-state';

export interface Clashes {
  readonly elements: readonly Element[];
  /** False if there were too many neighbours to test them all. */
  readonly isComplete: boolean;
}

export const NO_CLASHES: Clashes = { elements: [], isComplete: true };

/** Pairs that are tested in one step of a drag. */
const MOST_PAIRS = 300;

/** Finds, through one drag, the elements that the moved ones penetrate and did not before. */
export class ClashWatch {
  private readonly solids: Element[];
  private readonly exempt: Set<Element>;
  private readonly atStart = new Map<Element, Map<Element, boolean>>();

  constructor(
    private readonly start: SceneState,
    moving: ReadonlySet<Element>,
  ) {
    const { revision } = start;
    this.solids = [...moving].filter((element) => start.isSolid(element) && start.isVisible(element));
    // A wall is cut again around a door that moves in it.
    const hosts = [...moving].filter(isOpening).flatMap((opening) => revision.carriersOf(opening));
    this.exempt = new Set([...moving, ...revision.withParts(hosts)]);
  }

  in(now: SceneState): Clashes {
    const found = new Set<Element>();
    const displaced = [...now.displaced].filter((other) => !this.exempt.has(other) && now.isSolid(other));
    let pairs = 0;
    for (const solid of this.solids) {
      const body = now.bodyOf(solid)!;
      const inPlace = now.models.flatMap((model) => model.solidsInBox(body.box));
      for (const other of [...inPlace.filter((near) => !now.displaced.has(near)), ...displaced]) {
        if (this.exempt.has(other) || found.has(other) || !now.isVisible(other)) continue;
        if (!overlap(body.box, now.boundOf(other))) continue;
        if (++pairs > MOST_PAIRS) return { elements: [...found], isComplete: false };
        if (penetrates(body, now.bodyOf(other)!) && !this.didAtStart(solid, other)) found.add(other);
      }
    }
    return { elements: [...found], isComplete: true };
  }

  private didAtStart(solid: Element, other: Element): boolean {
    const known = this.atStart.get(solid) ?? new Map<Element, boolean>();
    this.atStart.set(solid, known);
    if (!known.has(other)) known.set(other, penetrates(this.start.bodyOf(solid)!, this.start.bodyOf(other)!));
    return known.get(other)!;
  }
}

export function formatClashes({ elements, isComplete }: Clashes): string {
  if (elements.length === 0) return isComplete ? '' : 'Too much to check for clashes';
  return `${isComplete ? '' : 'At least '}${counted(elements.length, 'clash', 'clashes')}`;
}
