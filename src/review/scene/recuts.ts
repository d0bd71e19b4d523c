import { signal } from '@preact/signals-core';
import { WORLD_AXES } from '../../geometry/math/axes';
import {
  followedBy,
  IDENTITY,
  invert,
  transformedBox,
  transformInLocalAxes,
} from '../../geometry/math/transform';
import { distance } from '../../geometry/math/vector';
import { type Body, type Fragment, transformBody } from '../../ifc/body';
import { BatchReader, type PreparedBatch } from '../../ifc/prepared/batch';
import type { RecutRequest } from '../../ifc/recut';
import { type Element, isOpening, transitiveClosure } from '../../model/element';
import type { LoadedModel } from '../../model/model';
import type { Revision } from '../edits/revision';

/** Meshes a host again with its openings where they are now. */
export type Recutter = (model: LoadedModel, request: RecutRequest) => Promise<PreparedBatch[]>;

/** One host that must be meshed again. */
interface RecutJob {
  readonly host: Element;
  /** The host and its parts. */
  readonly elements: readonly Element[];
  readonly request: RecutRequest;
  /** Jobs with the same key give the same bodies. */
  readonly key: string;
}

type BodiesByExpressId = ReadonlyMap<number, Body>;

/** Results for this many other states of the openings are kept, for undo and for dragging back. */
const SPARE_RESULTS = 24;

/**
 * The bodies of walls and slabs whose openings have been edited. A mesher makes them, one at a time.
 * Until a host's new body arrives, its previous one is shown.
 */
export class RecutCache {
  /** Goes up each time that a result arrives. */
  readonly version = signal(0);
  /** Settles when the latest revision has all its bodies. */
  done: Promise<void> = Promise.resolve();
  private readonly results = new Map<string, BodiesByExpressId>();
  private readonly latestByHost = new Map<Element, BodiesByExpressId>();
  private readonly jobsByRevision = new WeakMap<Revision, RecutJob[]>();
  /** The revision whose jobs were last asked for. The next one mostly differs from it in a few elements. */
  private latest: { revision: Revision; jobs: RecutJob[] } | undefined;
  private currentJobs: RecutJob[] = [];
  private isWorking = false;

  constructor(
    private readonly recutter: Recutter,
    private readonly onFailure: (host: Element, cause: unknown) => void,
  ) {}

  bodiesFor(revision: Revision): Map<Element, Body> {
    const bodies = new Map<Element, Body>();
    for (const { host, elements, key } of this.jobsOf(revision)) {
      const result = this.results.get(key) ?? this.latestByHost.get(host);
      for (const element of elements) {
        const body = result?.get(element.expressId);
        if (body) bodies.set(element, body);
      }
    }
    return bodies;
  }

  /** Starts to make the bodies that a revision lacks, in place of those that were asked for before. */
  prepare(revision: Revision): void {
    this.currentJobs = this.jobsOf(revision);
    const hosts = new Set(this.currentJobs.map(({ host }) => host));
    for (const host of this.latestByHost.keys()) {
      if (!hosts.has(host)) this.latestByHost.delete(host);
    }
    if (!this.isWorking) this.done = this.runJobs();
  }

  private jobsOf(revision: Revision): RecutJob[] {
    const jobs = this.jobsByRevision.get(revision) ?? findRecutJobs(revision, this.latest);
    this.latest = { revision, jobs };
    this.jobsByRevision.set(revision, jobs);
    return jobs;
  }

  private async runJobs(): Promise<void> {
    this.isWorking = true;
    for (let job = this.nextJob(); job; job = this.nextJob()) {
      const result = await this.runJob(job);
      this.results.set(job.key, result);
      this.latestByHost.set(job.host, result);
      this.evictOldResults();
      this.version.value++;
    }
    this.isWorking = false;
  }

  private nextJob(): RecutJob | undefined {
    return this.currentJobs.find(({ key }) => !this.results.has(key));
  }

  /** A job that fails gives no bodies, so that it is not tried again. */
  private runJob({ host, request }: RecutJob): Promise<BodiesByExpressId> {
    return this.recutter(host.model, request)
      .then((batches) => readBodies(batches, host.model))
      .catch((cause: unknown) => {
        this.onFailure(host, cause);
        return new Map<number, Body>();
      });
  }

  private evictOldResults(): void {
    const usedKeys = new Set(this.currentJobs.map(({ key }) => key));
    const spareKeys = [...this.results.keys()].filter((key) => !usedKeys.has(key));
    for (const key of spareKeys.slice(0, -SPARE_RESULTS)) this.results.delete(key);
  }
}

function findRecutJobs(revision: Revision, earlier?: { revision: Revision; jobs: RecutJob[] }): RecutJob[] {
  const changed = revision.states.keysChangedSince(earlier?.revision.states);
  const affected = transitiveClosure(changed, (element) => [
    ...revision.hostsOf(element),
    ...(earlier?.revision.hostsOf(element) ?? []),
  ]);
  const hosts = [...affected].filter((element) => !isOpening(element) && hasOpenings(revision, element));
  const unaffected = earlier?.jobs.filter(({ host }) => !affected.has(host)) ?? [];
  return [...unaffected, ...hosts.flatMap((host) => recutJobFor(revision, host) ?? [])];
}

/** A copy of an opening goes into a host that had one already, so the file's own openings decide. */
const hasOpenings = (revision: Revision, host: Element) => revision.sourceOf(host).dependents.some(isOpening);

/** Returns undefined if the host is deleted, or if its openings are as the file has them. */
function recutJobFor(revision: Revision, host: Element): RecutJob | undefined {
  if (!revision.exists(host)) return undefined;
  const hostInverse = invert(revision.transformOf(host));
  const modelAxes = host.model.placement ?? WORLD_AXES;
  const openings = revision
    .dependentsOf(host)
    .filter(isOpening)
    .map((opening) => ({
      product: opening.expressId,
      transform: transformInLocalAxes(modelAxes, followedBy(revision.transformOf(opening), hostInverse)),
    }));
  const isAsInFile =
    openings.length === revision.sourceOf(host).dependents.filter(isOpening).length &&
    new Set(openings.map(({ product }) => product)).size === openings.length &&
    openings.every(({ transform }) => transform === IDENTITY);
  if (isAsInFile) return undefined;
  const elements = [...revision.withParts([host])];
  const parts = [...new Set(elements.slice(1).map(({ expressId }) => expressId))];
  const request = { host: host.expressId, parts, openings };
  return { host, elements, request, key: host.model.key + JSON.stringify(request) };
}

function readBodies(batches: readonly PreparedBatch[], model: LoadedModel): BodiesByExpressId {
  const reader = new BatchReader();
  const bodies = new Map<number, Body>();
  for (const meshed of batches.flatMap((batch) => reader.bodiesIn(batch))) {
    const body = model.placement ? transformBody(meshed, model.placement) : meshed;
    const originals = model.findByExpressId(body.expressId)?.body?.fragments ?? [];
    const fragments = body.fragments.map((fragment) => withOriginalColor(fragment, originals));
    bodies.set(body.expressId, { ...body, fragments });
  }
  return bodies;
}

/** The small file that was meshed has no styles, so a fragment takes the colour of the most similar original. */
function withOriginalColor(fragment: Fragment, originals: readonly Fragment[]): Fragment {
  const box = transformedBox(fragment.axes, fragment.shape.box);
  const differenceFrom = (original: Fragment) => {
    const { min, max } = transformedBox(original.axes, original.shape.box);
    return distance(box.min, min) + distance(box.max, max);
  };
  const [closest = fragment] = originals.toSorted((a, b) => differenceFrom(a) - differenceFrom(b));
  return { ...fragment, color: closest.color };
}
