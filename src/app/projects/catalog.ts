import { signal } from '@preact/signals-core';
import {
  type Inventory,
  mergeProjects,
  type Project,
  type ProjectListing,
  type ProjectStore,
  type ReadElementIds,
  readInventory,
} from '../../features/projects';
import { BrowserProjects } from './browser-projects';
import { hasDataFolder, ServerProjects } from './server-projects';

/** What each place held at the last look. It is undefined for one that could not be read. */
export interface Listings {
  readonly inBrowser: ProjectListing | undefined;
  readonly onDisk: ProjectListing | undefined;
}

/** The projects in this browser and in the data folder, as one list. */
export class ProjectCatalog {
  readonly listing = signal<ProjectListing>({ projects: [], unreadable: [] });
  readonly browser = new BrowserProjects();
  readonly server = hasDataFolder() ? new ServerProjects() : undefined;
  readonly stores: readonly ProjectStore[] = this.server ? [this.browser, this.server] : [this.browser];
  latest: Listings = { inBrowser: undefined, onDisk: undefined };

  get projects(): readonly Project[] {
    return this.listing.value.projects;
  }

  /** The data folder if it answered at the last look, and otherwise this browser. */
  get home(): ProjectStore {
    return this.server && this.latest.onDisk ? this.server : this.browser;
  }

  find(id: string): Project | undefined {
    return this.projects.find((project) => project.id === id);
  }

  /** It never fails. A place that cannot be read adds nothing. */
  async refresh(): Promise<void> {
    const [inBrowser, onDisk] = await Promise.all(
      this.stores.map((store) => store.list().catch(() => undefined)),
    );
    this.latest = { inBrowser, onDisk };
    const listings = [inBrowser, onDisk].filter((listing) => listing !== undefined);
    const projects = this.merged(listings.flatMap((listing) => listing.projects));
    const unreadable = listings
      .flatMap((listing) => listing.unreadable)
      .filter(({ id }) => !projects.some((project) => project.id === id));
    this.listing.value = { projects, unreadable };
  }

  /** The list shows the change at once. It fails only if no place has taken it. */
  async save(project: Project): Promise<void> {
    this.listing.value = { ...this.listing.peek(), projects: this.merged([project]) };
    const results = await Promise.allSettled(this.stores.map((store) => store.save(project)));
    const failures = results.filter((result) => result.status === 'rejected');
    if (failures.length === results.length) throw failures.at(-1)?.reason;
  }

  /** Gives undefined if no place has it whole. */
  async readInventory(id: string, sha256: string): Promise<Inventory | undefined> {
    for (const store of this.stores) {
      const bytes = await store.readFile(id, 'inventories', sha256).catch(() => undefined);
      const inventory = bytes && (await readInventory(bytes).catch(() => undefined));
      if (inventory) return inventory;
    }
    return undefined;
  }

  readonly readElementIds: ReadElementIds = async ({ id }, sha256) =>
    (await this.readInventory(id, sha256))?.keys();

  private merged(copies: readonly Project[]): Project[] {
    const byId = new Map(this.listing.peek().projects.map((project) => [project.id, project]));
    for (const copy of copies) {
      const known = byId.get(copy.id);
      byId.set(copy.id, known ? mergeProjects(known, copy) : copy);
    }
    return [...byId.values()];
  }
}
