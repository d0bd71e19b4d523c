import { REVIEW_REGISTRY } from '../../features';
import {
  documentOf,
  folderOfProject,
  hasHash,
  isPurged,
  latestVersionOf,
  newProjectId,
  type Project,
  PROJECT_ID_PATTERN,
  type ProjectFileKind,
  ProjectFolder,
  projectForReview,
  type ProjectListing,
} from '../../features/projects';
import { messageOf } from '../../ifc/input-error';
import { REVIEW_FORMAT } from '../../review/records';
import { joinSavedUpdates, missingFrom, parseSavedUpdate } from '../../review/storage/saved-update';
import type { RoomReviews } from '../reviews/room-reviews';
import { firstModelOf, keyOfRoomModel } from '../rooms/room-models';
import type { ServerSettings } from '../settings';
import type { Room, RoomStore } from '../storage/room-store';
import { DiskFiles } from './disk-files';

/** A project notes here when each of its rooms had last changed when it was collected. */
const roomNotePath = (projectId: string, roomId: string) => `${folderOfProject(projectId)}/rooms/${roomId}`;

/** The owner's projects. Each collects the reviews of its walkthroughs, so that guests' work reaches it with no host there. */
export class DataFolderProjects extends ProjectFolder {
  private collecting: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly settings: Pick<ServerSettings, 'dataFolder' | 'log'>,
    private readonly rooms: RoomStore,
    private readonly reviews: RoomReviews,
  ) {
    super(new DiskFiles(settings.dataFolder), REVIEW_REGISTRY);
  }

  override list(): Promise<ProjectListing> {
    const listing = this.collecting.then(() => this.collectRooms());
    this.collecting = listing.catch(() => undefined);
    return listing;
  }

  /** A guest's picture may still be only in their room. */
  override async readFile(id: string, kind: ProjectFileKind, name: string): Promise<Uint8Array | undefined> {
    const bytes = await super.readFile(id, kind, name);
    if (bytes || kind !== 'blobs') return bytes;
    for (const room of (await this.rooms.list()).filter(({ project }) => project === id)) {
      const inRoom = await this.rooms.blobsOf(room.id).read(name);
      if (inRoom) return inRoom;
    }
    return undefined;
  }

  /** Purges the projects that were deleted long ago, with their rooms. Returns a test for the models that the rest need. */
  async purgeExpired(isRoomInUse: (roomId: string) => boolean): Promise<(sha256: string) => boolean> {
    const { projects, unreadable } = await super.list();
    const needed = new Set<string>();
    for (const project of projects) {
      const rooms = (await this.isDueForPurging(project)) ? await this.roomsOf(project) : undefined;
      if (rooms && !rooms.some(({ id }) => isRoomInUse(id))) {
        for (const { id } of rooms) await this.rooms.remove(id);
        await this.purge(project);
      } else {
        for (const model of project.models) needed.add(latestVersionOf(model).sha256);
      }
    }
    return (sha256) => unreadable.length > 0 || needed.has(sha256);
  }

  private async roomsOf({ id }: Project): Promise<Room[]> {
    const collected = await this.files.list(`${folderOfProject(id)}/rooms`);
    return (await this.rooms.list()).filter((room) =>
      room.project === undefined ? collected.includes(room.id) : room.project === id,
    );
  }

  private async collectRooms(): Promise<ProjectListing> {
    const listing = await super.list();
    const projects = [...listing.projects];
    for (const room of await this.rooms.list()) {
      try {
        const created = await this.collect(room, projects);
        if (created) projects.push(created);
      } catch (error) {
        this.settings.log(
          `The walkthrough ${room.id} could not be added to its project: ${messageOf(error)}`,
        );
      }
    }
    return { ...listing, projects };
  }

  /** Returns the project if it had to be made. */
  private async collect(room: Room, projects: readonly Project[]): Promise<Project | undefined> {
    const id = await this.projectIdOf(room, projects);
    const project = await this.find(id);
    const lastChange = await this.reviews.lastChangeOf(room.id);
    const note = await this.files.read(roomNotePath(id, room.id));
    const isCollected = note !== undefined && new TextDecoder().decode(note) === String(lastChange);
    if (project && (isCollected || isPurged(project))) return undefined;

    const { update, blobs } = await this.reviews.read(room.id);
    const inRoom = { format: REVIEW_FORMAT, update };
    const document = project ? undefined : documentOf([inRoom], REVIEW_REGISTRY);
    if (document?.records.peek().size === 0) return undefined;
    const present = new Set(await this.listFiles(id, 'blobs'));
    for (const hash of (await blobs.list()).filter((each) => !present.has(each))) {
      const bytes = await blobs.read(hash);
      if (bytes) await this.writeFile(id, 'blobs', hash, bytes);
    }
    const review = this.reviewOf(id);
    const stored = (await review.read()).map(parseSavedUpdate);
    const missing = missingFrom(joinSavedUpdates(stored), inRoom);
    if (missing) await review.append(missing);
    await this.files.write(roomNotePath(id, room.id), new TextEncoder().encode(String(lastChange)));
    if (!document) return undefined;
    const models = room.models.map((model) => ({ ...model, key: keyOfRoomModel(model) }));
    const created = projectForReview(id, models, document);
    await this.save(created);
    return created;
  }

  /** A room of release 1 names no project. It goes to one whose records call its model by the same key. */
  private async projectIdOf(room: Room, projects: readonly Project[]): Promise<string> {
    if (room.project !== undefined && PROJECT_ID_PATTERN.test(room.project)) return room.project;
    const first = firstModelOf(room.models);
    const key = keyOfRoomModel(first);
    const candidates = projects.filter(
      ({ models: [anchor] }) =>
        anchor?.key === key && anchor.versions.some((each) => hasHash(each, first.sha256)),
    );
    for (const { id } of candidates) {
      if (await this.files.read(roomNotePath(id, room.id))) return id;
    }
    return candidates.find(({ isDeleted }) => !isDeleted.value)?.id ?? newProjectId(key, projects);
  }
}
