import { boxesOverlap } from '../../geometry/math/box';
import { type CostedSteps, penetrationSteps } from '../../geometry/mesh/penetration';
import type { Body } from '../../ifc/body';
import { type Element, isOpening } from '../../model/element';
import { formatCount } from '../../model/text/words';
import type { SceneState } from '../../review/scene/scene-state';

export interface Clashes {
  readonly elements: readonly Element[];
  /** Whether all neighbours were tested. There may be too many. */
  readonly isComplete: boolean;
}

export const NO_CLASHES: Clashes = { elements: [], isComplete: true };

/** At most this many pairs are tested in one step of a drag. */
const MOST_PAIRS = 300;

/**
 * Finds, through one drag, the elements that the moved ones penetrate and did not before. With finely meshed
 * elements that takes many frames, so the answer may be for a place where they were a moment ago.
 */
export class ClashDetector {
  private readonly solids: Element[];
  private readonly exempt: Set<Element>;
  /** Whether each pair that has been tested clashed before the drag. */
  private readonly clashesAtStart = new Map<Element, Map<Element, boolean>>();
  private search: CostedSteps<Clashes> | undefined;
  /** The scene state of the latest search that was started. */
  private searched: SceneState;
  private latest = NO_CLASHES;

  constructor(
    private readonly start: SceneState,
    moving: ReadonlySet<Element>,
  ) {
    const { revision } = start;
    this.solids = [...moving].filter((element) => start.isSolid(element) && start.isVisible(element));
    // A wall is cut again around a door that moves in it.
    const hosts = [...moving].filter(isOpening).flatMap((opening) => revision.hostsOf(opening));
    this.searched = start;
    this.exempt = new Set([...moving, ...revision.withParts(hosts)]);
  }

  /**
   * Gives the latest answer. A search that is under way is finished before one for this scene state starts.
   *
   * @param budget about how many triangles this call may handle
   */
  findIn(sceneState: SceneState, budget = Infinity): Clashes {
    let spent = 0;
    while (spent < budget && (this.search || sceneState !== this.searched)) {
      if (!this.search) this.searched = sceneState;
      this.search ??= this.searchIn(sceneState);
      const step = this.search.next();
      if (step.done) {
        this.latest = step.value;
        this.search = undefined;
      } else {
        spent += step.value;
      }
    }
    return this.latest;
  }

  private *searchIn(sceneState: SceneState): CostedSteps<Clashes> {
    const found = new Set<Element>();
    const dynamicSolids = [...sceneState.dynamicElements].filter(
      (other) => !this.exempt.has(other) && sceneState.isSolid(other),
    );
    let pairs = 0;
    for (const solid of this.solids) {
      const body = solidBody(sceneState, solid);
      const staticSolids = sceneState.models
        .flatMap((model) => model.solidsInBox(body.box))
        .filter((other) => !sceneState.dynamicElements.has(other));
      for (const other of [...staticSolids, ...dynamicSolids]) {
        if (this.exempt.has(other) || found.has(other) || !sceneState.isVisible(other)) continue;
        if (!boxesOverlap(body.box, sceneState.looseBoxOf(other))) continue;
        pairs++;
        if (pairs > MOST_PAIRS) return { elements: [...found], isComplete: false };
        if (this.clashesAtStart.get(solid)?.get(other)) continue;
        const clashesNow = yield* penetrationSteps(body, solidBody(sceneState, other));
        if (clashesNow && !(yield* this.clashedAtStart(solid, other))) found.add(other);
      }
    }
    return { elements: [...found], isComplete: true };
  }

  private *clashedAtStart(solid: Element, other: Element): CostedSteps<boolean> {
    const results = this.clashesAtStart.get(solid) ?? new Map<Element, boolean>();
    this.clashesAtStart.set(solid, results);
    const clashed =
      results.get(other) ??
      (yield* penetrationSteps(solidBody(this.start, solid), solidBody(this.start, other)));
    results.set(other, clashed);
    return clashed;
  }
}

function solidBody(sceneState: SceneState, solid: Element): Body {
  const body = sceneState.bodyOf(solid);
  if (!body) throw new Error(`The solid ${solid.id} has no body.`);
  return body;
}

export function formatClashes({ elements, isComplete }: Clashes): string {
  if (elements.length === 0) return isComplete ? '' : 'Too much to check for clashes';
  return `${isComplete ? '' : 'At least '}${formatCount(elements.length, 'clash', 'clashes')}`;
}
