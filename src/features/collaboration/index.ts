export { ByteQueue } from './byte-queue';
export { PEER_NUMBER_BYTES, POSE_BYTES } from './pose-codec';
export { Presence } from './presence';
export {
  CLOSE_ACCESS_DENIED,
  CODE_DIGITS,
  createLiveEventSchema,
  formatJoinCode,
  GUEST_ROLES,
  type GuestRole,
  type HostOrder,
  hostOrderSchema,
  type JoinCode,
  type LiveEvent,
  personNameSchema,
  roomIdOf,
  type RoomModel,
  roomModelsSchema,
  type Roster,
  type SeatCredentials,
  type ServerMessage,
  SOCKET_PROTOCOL,
  type SocketKind,
  type UploadStatus,
} from './protocol';
export { TUNNEL_CHUNK_BYTES, TUNNEL_NOT_HERE } from './tunnel-protocol';
export {
  type Receipt,
  STATUS_NOT_WANTED,
  SYNC_BEAT_INTERVAL,
  type SyncMessage,
  syncRequestSchema,
  type UpdatePayload,
} from './sync-protocol';
