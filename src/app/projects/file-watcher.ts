import { computed, type ReadonlySignal, signal } from '@preact/signals-core';
import type { ModelSource } from '../loading/model-loader';
import { commandLineRequests, type ModelRequest } from '../loading/model-requests';
import type { ServerProjects } from './server-projects';

/** In milliseconds. */
const POLL_INTERVAL = 1500;

interface WatchedProject {
  readonly sources: readonly ModelSource[];
  /** Gives the location that a model came from, if it was opened through a walkthrough's server. */
  locationOf(source: ModelSource): string | undefined;
}

/** Asks the server whether the files on its command line are still those that are open. */
export class FileWatcher {
  /** For each open model whose file has changed, the request that opens the new content. */
  readonly changes = computed(() => {
    const open = this.open.value;
    const changes = new Map<ModelSource, ModelRequest>();
    for (const source of open?.sources ?? []) {
      const location = source.request.location ?? open?.locationOf(source) ?? '';
      const request = this.requests.find((each) => each.location === location);
      const hash = this.hashes.value[location];
      // A glTF is converted before it is hashed.
      if (!request || hash === undefined || source.isContext) continue;
      if (hash !== source.model.sha256 && hash !== this.ignored.value[location]) changes.set(source, request);
    }
    return changes;
  });
  private readonly requests = commandLineRequests();
  private readonly hashes = signal<Readonly<Record<string, string>>>({});
  private readonly ignored = signal<Readonly<Record<string, string>>>({});

  constructor(
    private readonly server: ServerProjects | undefined,
    private readonly open: ReadonlySignal<WatchedProject | undefined>,
  ) {
    // What was heard before an opening may be older than what was opened.
    open.subscribe(() => {
      this.hashes.value = {};
    });
    if (server && this.requests.length > 0) this.pollLater();
  }

  /** Nothing more is offered until a file changes again. */
  ignore(): void {
    this.ignored.value = { ...this.ignored.value, ...this.hashes.value };
  }

  private pollLater(): void {
    setTimeout(() => void this.poll().finally(() => this.pollLater()), POLL_INTERVAL);
  }

  private async poll(): Promise<void> {
    const open = this.open.value;
    if (!open || document.hidden) return;
    const hashes = (await this.server?.watchedFiles().catch(() => undefined)) ?? {};
    const isNews = JSON.stringify(hashes) !== JSON.stringify(this.hashes.value);
    if (isNews && open === this.open.value) this.hashes.value = hashes;
  }
}
