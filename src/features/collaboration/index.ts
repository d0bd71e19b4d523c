export { POSE_BYTES } from './pose-codec';
export { Presence } from './presence';
export {
  CODE_DIGITS,
  GUEST_ROLES,
  type GuestRole,
  hostOrder,
  type HostOrder,
  type JoinCode,
  type LiveEvent,
  liveEventSchema,
  personName,
  PROTOCOL,
  type Receipt,
  type RoomModel,
  roomModels,
  roomOf,
  type Roster,
  type ServerMessage,
  SHUT_OUT,
  spacedCode,
} from './protocol';
