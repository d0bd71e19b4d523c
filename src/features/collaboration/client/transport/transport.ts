export type OutgoingData = string | Uint8Array<ArrayBuffer>;

/** The code of a connection that ended with no closing handshake. */
export const CLOSE_ABNORMAL = 1006;

export interface TransportListener {
  onMessage(data: string | ArrayBuffer): void;
  onClose(code: number, reason: string): void;
}

/** One way of carrying a socket's messages. It never calls its listener while it is being made. */
export interface Transport {
  readonly bufferedAmount: number;
  send(data: OutgoingData): void;
  /** The listener hears nothing after this. */
  close(): void;
}
