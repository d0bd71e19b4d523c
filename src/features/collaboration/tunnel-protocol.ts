// A tunnel carries a room's WebSocket over plain HTTP. docs/hosting.md lists its routes.

/** The most that one request or response carries. It is under nginx's default limit of 1 MB. */
export const TUNNEL_CHUNK_BYTES = 500_000;
/** The status with which a server answers for a tunnel that it does not have. Another server may have it. */
export const TUNNEL_NOT_HERE = 409;
