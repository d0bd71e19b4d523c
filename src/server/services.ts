import type { AccessControl } from './http/access-control';
import type { ModelStore } from './models/model-store';
import type { ModelWorkerPool } from './models/model-worker-pool';
import type { DataFolderProjects } from './projects/data-folder-projects';
import type { RoomReviews } from './reviews/room-reviews';
import type { RoomSockets } from './rooms/room-sockets';
import type { ServerSettings } from './settings';
import type { JoinCodes } from './storage/join-codes';
import type { RoomStore } from './storage/room-store';

/** The parts of a running server, which its routes and its housekeeping share. */
export interface ServerServices {
  readonly settings: ServerSettings;
  readonly access: AccessControl;
  readonly rooms: RoomStore;
  readonly reviews: RoomReviews;
  readonly projects: DataFolderProjects;
  readonly models: ModelStore;
  readonly workers: ModelWorkerPool;
  readonly codes: JoinCodes;
  readonly sockets: RoomSockets;
  /** The room whose link and join code the terminal shows. */
  terminalRoomId?: string | undefined;
}
