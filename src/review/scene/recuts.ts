import { signal } from '@preact/signals-core';
import { WORLD_AXES } from '../../geometry/math/axes';
import { boundAfter, followedBy, IDENTITY, invert, seenFrom } from '../../geometry/math/transform';
import { distance } from '../../geometry/math/vector';
import { type Body, transformBody } from '../../ifc/body';
import { BatchReader, type PreparedBatch } from '../../ifc/prepared/batch';
import type { RecutRequest } from '../../ifc/recut';
import { type Element, isOpening } from '../../model/element';
import type { LoadedModel } from '../../model/model';
import type { Revision } from '../edits/revision';

export type Recutter = (model: LoadedModel, request: RecutRequest) => Promise<PreparedBatch[]>;

interface Need {
  readonly host: Element;
  /** The host and its parts. */
  readonly elements: readonly Element[];
  readonly request: RecutRequest;
  readonly key: string;
}

/** Results for this many other states of the openings are kept, for undo and for dragging back. */
const SPARE_RESULTS = 24;

/**
 * The bodies of walls and slabs whose openings have been edited. A mesher makes them, one at a time.
 * Until a new one arrives, the last one stands in.
 */
export class Recuts {
  /** Counts the arrivals. */
  readonly version = signal(0);
  /** Settles when the latest revision has all its bodies. */
  done: Promise<void> = Promise.resolve();
  private readonly results = new Map<string, ReadonlyMap<number, Body>>();
  private readonly latest = new Map<Element, ReadonlyMap<number, Body>>();
  private readonly needs = new WeakMap<Revision, Need[]>();
  private wanted: Need[] = [];
  private isWorking = false;

  constructor(
    private readonly recutter: Recutter,
    private readonly onFailure: (host: Element, cause: unknown) => void,
  ) {}

  bodiesFor(revision: Revision): Map<Element, Body> {
    const bodies = new Map<Element, Body>();
    for (const { host, elements, key } of this.needsOf(revision)) {
      const result = this.results.get(key) ?? this.latest.get(host);
      for (const element of elements) {
        const body = result?.get(element.expressId);
        if (body) bodies.set(element, body);
      }
    }
    return bodies;
  }

  /** Sets about making what a revision lacks, in place of what was asked for before. */
  prepare(revision: Revision): void {
    this.wanted = this.needsOf(revision);
    const hosts = new Set(this.wanted.map(({ host }) => host));
    for (const host of this.latest.keys()) if (!hosts.has(host)) this.latest.delete(host);
    if (!this.isWorking) this.done = this.work();
  }

  private needsOf(revision: Revision): Need[] {
    if (!this.needs.has(revision)) this.needs.set(revision, hostsToRecut(revision));
    return this.needs.get(revision)!;
  }

  private async work(): Promise<void> {
    this.isWorking = true;
    for (let need; (need = this.wanted.find(({ key }) => !this.results.has(key)));) {
      const { host, request, key } = need;
      const result = await this.recutter(host.model, request)
        .then((batches) => bodiesIn(batches, host.model))
        .catch((cause: unknown) => (this.onFailure(host, cause), new Map<number, Body>()));
      this.results.set(key, result);
      this.latest.set(host, result);
      const used = new Set(this.wanted.map((other) => other.key));
      for (const old of [...this.results.keys()].filter((other) => !used.has(other)).slice(0, -SPARE_RESULTS))
        this.results.delete(old);
      this.version.value++;
    }
    this.isWorking = false;
  }
}

function hostsToRecut(revision: Revision): Need[] {
  const edited = [...revision.states.keys()];
  const hosts = new Set([
    ...edited.filter(isOpening).flatMap((opening) => revision.carriersOf(opening)),
    ...edited.filter((element) => element.isAdded && !isOpening(element)),
  ]);
  return [...hosts].flatMap((host) => {
    if (!revision.exists(host)) return [];
    const back = invert(revision.transformOf(host));
    const frame = host.model.placement ?? WORLD_AXES;
    const openings = revision
      .carriesOf(host)
      .filter(isOpening)
      .map((opening) => ({
        product: opening.expressId,
        transform: seenFrom(frame, followedBy(revision.transformOf(opening), back)),
      }));
    const asInFile =
      openings.length === revision.sourceOf(host).carries.filter(isOpening).length &&
      new Set(openings.map(({ product }) => product)).size === openings.length &&
      openings.every(({ transform }) => transform === IDENTITY);
    if (asInFile) return [];
    const elements = [...revision.withParts([host])];
    const parts = [...new Set(elements.slice(1).map(({ expressId }) => expressId))];
    const request = { host: host.expressId, parts, openings };
    return { host, elements, request, key: host.model.key + JSON.stringify(request) };
  });
}

/** The small file that was meshed has no styles, so each fragment takes the colour of the likest old one. */
function bodiesIn(batches: readonly PreparedBatch[], model: LoadedModel): Map<number, Body> {
  const reader = new BatchReader();
  const bodies = batches.flatMap((batch) => reader.bodiesIn(batch));
  return new Map(
    bodies.map((meshed) => {
      const body = model.placement ? transformBody(meshed, model.placement) : meshed;
      const old = model.elementNumbered(body.expressId)?.body?.fragments ?? [];
      const fragments = body.fragments.map((fragment) => {
        const unlikeness = (other: typeof fragment) => {
          const [a, b] = [fragment, other].map(({ axes, shape }) => boundAfter(axes, shape.box));
          return distance(a!.min, b!.min) + distance(a!.max, b!.max);
        };
        const [likest = fragment] = old.toSorted((a, b) => unlikeness(a) - unlikeness(b));
        return { ...fragment, color: likest.color };
      });
      return [body.expressId, { ...body, fragments }];
    }),
  );
}
