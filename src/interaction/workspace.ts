import { batch, computed, effect, signal, untracked, type ReadonlySignal } from '@preact/signals-core';
import { EMPTY_BOX, unionOf } from '../geometry/box';
import { UP, Y_AXIS, ZERO } from '../geometry/vector';
import { messageOf } from '../ifc/input-error';
import { displayName, type Element } from '../model/element';
import type { Model } from '../model/model';
import { Arrangement } from '../review/arrangement';
import type { Command } from '../review/commands';
import { elementsFor } from '../review/issue-changes';
import type { Camera, Picture, View } from '../review/issues';
import { MARKUP_TYPES } from '../review/markups';
import { recordsOfType, type Changes, type Records } from '../review/records';
import { Recuts, type Recutter } from '../review/recuts';
import { Review } from '../review/review';
import type { ReviewDocument } from '../review/review-document';
import type { Revision } from '../review/revision';
import { Company } from './company';
import { problemWith, Prompt } from './prompt';
import { colourBy } from './selection/colouring';
import { Facts, type PropertySource } from './selection/facts';
import { Highlights, type Highlight } from './selection/highlights';
import { Selection } from './selection/selection';
import { Settings } from './settings';
import { TourPlayer } from './tour-player';
import { Travel } from './travel';
import type { Viewer } from './viewer';

/** What a workspace needs of the world around it. */
export interface Surroundings extends PropertySource {
  readonly recut: Recutter;
  /** Tells the person why something could not be done. */
  complain(text: string): void;
  /** Absent where nothing is drawn. */
  photograph?(camera: Camera, longerSide?: number): Promise<Picture | undefined>;
}

/** The open models with their review, and one person's place in them. Tools act on this. */
export class Workspace {
  readonly review: Review;
  readonly selection = new Selection();
  readonly highlights = new Highlights();
  readonly prompt = new Prompt();
  readonly tours: TourPlayer = new TourPlayer(this);
  readonly facts: Facts;
  readonly recuts: Recuts;
  /** What is shown now, previews included. */
  readonly arrangement: ReadonlySignal<Arrangement>;
  /** The same without previews, for what need not follow a drag. */
  readonly committed: ReadonlySignal<Arrangement>;
  /** Whether the building is shown as it was before any edit. */
  readonly showsBefore = signal(false);
  /** The edited elements whose originals are shown as ghosts. */
  readonly ghosts = signal<readonly Element[] | 'all'>([]);
  /** The fact that elements are coloured by. */
  readonly colouredBy = signal<string | undefined>(undefined);
  /** The elements that have a body, in the batches in which they arrived. */
  readonly batches = signal<readonly (readonly Element[])[]>([]);
  /** Around all that has loaded, before any move. */
  readonly site = signal(EMPTY_BOX);
  readonly isLoaded = signal(false);
  readonly viewer = signal<Viewer>({ eye: ZERO, forward: Y_AXIS, up: UP, pixel: 0.001, isImmersed: false });
  readonly isImmersed = computed(() => this.viewer.value.isImmersed);
  readonly markups = computed(() => recordsOfType(this.review.records.value, ...MARKUP_TYPES));
  readonly showsMarkups = signal(true);
  /** The id of the markup whose points can be dragged. */
  readonly chosenMarkup = signal<string | undefined>(undefined);
  /** The latest wish to see an issue, or with no id the list of them. */
  readonly openIssue = signal<{ readonly id?: string | undefined }>({});
  /** The view that was gone to last, for as long as its colours and lines are shown. */
  readonly shownView = signal<View | undefined>(undefined);
  readonly viewHighlights = computed(() =>
    (this.shownView.value?.colours ?? []).map(({ color, components }): Highlight => {
      const opacity = color.length > 6 ? Math.max(0.15, parseInt(color.slice(0, 2), 16) / 255) : undefined;
      const elements = new Set(elementsFor(this.revision.value, components));
      return { name: color, style: { color: `#${color.slice(-6)}`, opacity }, elements };
    }),
  );
  /** The committed edits. Unlike the arrangement, it stays the same while sections and visibility change. */
  readonly revision = computed(() => this.committed.value.revision);

  readonly colouring = computed(() => {
    const field = this.colouredBy.value;
    const revision = this.revision.value;
    const fact = field !== undefined && this.isLoaded.value && this.facts.named(field, revision);
    const solids = () =>
      revision.elements.filter((each) => each.role === 'physical' && revision.baseBodyOf(each));
    return fact ? colourBy(fact, solids()) : undefined;
  });

  private readonly arrivals: Element[][];
  private readonly stops: (() => void)[];

  constructor(
    readonly models: readonly Model[],
    readonly surroundings: Surroundings,
    document?: ReviewDocument,
    readonly settings = new Settings(),
    readonly travel = new Travel(),
    readonly company = new Company(),
  ) {
    this.arrivals = models.map((model) => [...model.solids]);
    this.review = new Review(models, document, settings.author);
    this.facts = new Facts(models, surroundings);
    this.recuts = new Recuts(surroundings.recut, (host, cause) =>
      surroundings.complain(`${displayName(host)} could not be cut again: ${messageOf(cause)}`),
    );
    const { records, shown } = this.review;
    this.committed = this.arrangementOf(records);
    const previewed = this.arrangementOf(shown);
    this.arrangement = computed(() =>
      this.committed.value.matches(this.revisionOf(shown.value), shown.value)
        ? this.committed.value
        : previewed.value,
    );
    let edits = this.review.revision.edits;
    this.stops = [
      effect(() => {
        const revision = this.revisionOf(shown.value);
        if (this.isLoaded.value) untracked(() => this.recuts.prepare(revision));
      }),
      // An edit that could not be seen would seem to have failed.
      shown.subscribe((now) => {
        const { edits: current } = this.review.reviser.revise(now);
        if (current.length !== edits.length) this.showsBefore.value = false;
        edits = current;
      }),
      this.revision.subscribe((revision) => {
        const gone = this.selection.elements.peek().filter((element) => !revision.exists(element));
        this.selection.change(gone, 'gone', 'remove');
      }),
    ];
  }

  /** Runs a command for the person, who is told if it is refused. */
  run(command: Command): Changes | undefined {
    return this.attempt(() => this.review.run(command));
  }

  /** Does something for the person. If it is refused, they are told why, and there is no result. */
  attempt<Result>(work: () => Result): Result | undefined {
    let result: Result | undefined;
    const problem = problemWith(() => (result = work()));
    if (problem)
      this.surroundings.complain(problem.replace(/^\w(?![\w-]*:)/, (first) => first.toUpperCase()));
    return result;
  }

  addArrivals(elements: Element[]): void {
    if (elements.length > 0) this.arrivals.push(elements);
  }

  /** Lets the views know of the bodies that have arrived. */
  showArrivals(): void {
    batch(() => {
      this.batches.value = [...this.batches.peek(), ...this.arrivals.splice(0)];
      this.site.value = unionOf(this.models.map(({ box }) => box));
    });
  }

  /** The review may go on in another workspace, and this one must stop following it. */
  close(): void {
    for (const stop of this.stops) stop();
  }

  private revisionOf(records: Records): Revision {
    void this.batches.value;
    return this.showsBefore.value ? this.review.reviser.original : this.review.reviser.revise(records);
  }

  private arrangementOf(records: ReadonlySignal<Records>): ReadonlySignal<Arrangement> {
    let latest: { arrangement: Arrangement; batches: unknown; recuts: number } | undefined;
    return computed(() => {
      const current = records.value;
      const batches = this.batches.value;
      const recuts = this.recuts.version.value;
      const revision = this.revisionOf(current);
      // Keeping the same object spares every listener, and the section cuts, when only a markup changed.
      if (
        latest?.batches !== batches ||
        latest.recuts !== recuts ||
        !latest.arrangement.matches(revision, current)
      ) {
        const arrangement = new Arrangement(
          revision,
          current,
          this.recuts.bodiesFor(revision),
          latest?.arrangement,
        );
        latest = { arrangement, batches, recuts };
      }
      return latest.arrangement;
    });
  }
}
