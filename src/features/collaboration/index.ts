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
  type Receipt,
  roomIdOf,
  type RoomModel,
  roomModelsSchema,
  type Roster,
  type SeatCredentials,
  type ServerMessage,
  SOCKET_PROTOCOL,
  type UploadStatus,
} from './protocol';
export { TUNNEL_CHUNK_BYTES, TUNNEL_NOT_HERE } from './tunnel-protocol';
