import {
  type Connection,
  type Document,
  type Extension,
  Hocuspocus,
  IncomingMessage as MessageReader,
  MessageType,
} from '@hocuspocus/server';
import type { IncomingMessage } from 'node:http';
import type { WebSocket } from 'ws';
import * as Y from 'yjs';
import { CLOSE_ACCESS_DENIED, type Receipt } from '../../features/collaboration';
import { HttpError, toHttpError } from '../http-error';
import type { ServerSettings } from '../settings';
import type { Membership, RoomStore } from '../storage/room-store';
import { StoredReview } from './stored-review';

/** In Yjs's sync protocol, this step asks for updates and brings none. */
const SYNC_STEP_1 = 0;
const MAX_QUEUED_MESSAGES = 2000;
/** A buffered message counts as this many bytes more than its length, so that tiny ones add up too. */
const MESSAGE_OVERHEAD = 1000;

/** What the server knows of one review socket. */
interface ReviewClient {
  readonly roomId: string;
  readonly seatKey: string;
  queuedMessages: number;
  /** Whether Hocuspocus has opened the document for this client. */
  isConnected: boolean;
}

const clientOf = (context: unknown) => (context as { client: ReviewClient }).client;

/**
 * Shares reviews through Hocuspocus. To Hocuspocus every client is read-only: an update reaches the document only
 * after its sender's role has been checked and it is on disk.
 */
export class ReviewServer {
  private readonly reviews = new WeakMap<Document, StoredReview>();
  private readonly hocuspocus: Hocuspocus;

  constructor(
    private readonly rooms: RoomStore,
    private readonly settings: ServerSettings,
    extensions: Extension[],
  ) {
    this.hocuspocus = new Hocuspocus({
      extensions,
      onAuthenticate: ({ context, documentName, connectionConfig }) => {
        connectionConfig.readOnly = true;
        return documentName === clientOf(context).roomId ? Promise.resolve() : Promise.reject(new Error());
      },
      onLoadDocument: ({ document, documentName }) => {
        const folder = rooms.pathOf(documentName, 'review');
        this.reviews.set(document, new StoredReview(folder, document, settings.limits['max-room']));
        return Promise.resolve();
      },
      connected: ({ context }) => {
        clientOf(context).isConnected = true;
        return Promise.resolve();
      },
      beforeHandleMessage: ({ context, connection, update }) =>
        this.receive(clientOf(context), connection, update),
    });
  }

  accept(socket: WebSocket, request: IncomingMessage, roomId: string, seatKey: string): void {
    const client: ReviewClient = { roomId, seatKey, queuedMessages: 0, isConnected: false };
    // Hocuspocus buffers without limit whatever comes for a document that it has not opened.
    const maxBufferedBytes = 2 * this.settings.limits['max-message'];
    let bufferedBytes = 0;
    socket.on('message', (data: Buffer) => {
      if (!client.isConnected) bufferedBytes += data.length + MESSAGE_OVERHEAD;
      const isFlooding = bufferedBytes > maxBufferedBytes || client.queuedMessages > MAX_QUEUED_MESSAGES;
      if (isFlooding || !isAddressedTo(data, roomId)) socket.terminate();
    });
    this.hocuspocus.handleConnection(socket, request, { client });
  }

  /** Reads what other servers have stored, in case Redis did not bring it. */
  async catchUp(roomId: string): Promise<void> {
    const document = this.hocuspocus.documents.get(roomId);
    const review = document && this.reviews.get(document);
    await review?.enqueue(() => review.catchUp());
  }

  private async receive(client: ReviewClient, connection: Connection, message: Uint8Array): Promise<void> {
    const reader = new MessageReader(message);
    // The message starts with the document's name, which has been checked.
    reader.readVarString();
    const type: MessageType = reader.readVarUint();
    if (type === MessageType.CLOSE || type === MessageType.Auth) {
      setImmediate(() => connection.webSocket.close());
      return;
    }
    if (type !== MessageType.Sync) throw new Error('a client sent something other than its review');
    const update = reader.readVarUint() === SYNC_STEP_1 ? undefined : reader.readVarUint8Array();
    const failure = await this.store(client, connection, update);
    if (update ?? failure) sendReceipt(connection, failure);
  }

  /** Brings the review up to date, and stores the update if there is one. Resolves to the failure, if any. */
  private async store(
    client: ReviewClient,
    connection: Connection,
    update: Uint8Array | undefined,
  ): Promise<HttpError | undefined> {
    const review = this.reviews.get(connection.document);
    if (!review) throw new Error('a message came for a review that is not open');
    client.queuedMessages++;
    try {
      await review.enqueue(async () => {
        const { room, seat } = await this.authenticateAgain(client, connection);
        await review.catchUp();
        if (!update) return;
        await this.rooms.upgradeReviewFormat(room);
        await review.addUpdate(update, seat);
      });
      return undefined;
    } catch (error) {
      return toHttpError(error, this.settings.log);
    } finally {
      client.queuedMessages--;
    }
  }

  /** Reads the seat again, since the host may have changed its role. A client that has lost it is disconnected. */
  private async authenticateAgain(
    { roomId, seatKey }: ReviewClient,
    { webSocket }: Connection,
  ): Promise<Membership> {
    try {
      return await this.rooms.authenticate(roomId, seatKey);
    } catch (error) {
      if (error instanceof HttpError) webSocket.close(CLOSE_ACCESS_DENIED, error.message);
      throw error;
    }
  }
}

/** A Hocuspocus message starts with the length of its document's name, and then that name. */
const isAddressedTo = (message: Buffer, roomId: string) =>
  message[0] === roomId.length && message.toString('latin1', 1, 1 + roomId.length) === roomId;

function sendReceipt(connection: Connection, failure: HttpError | undefined): void {
  const snapshot = Y.encodeSnapshot(Y.snapshot(connection.document));
  const receipt: Receipt = {
    onDisk: Buffer.from(snapshot).toString('base64'),
    refusal: failure && { cause: failure.message, isFinal: failure.status < 500 },
  };
  connection.sendStateless(JSON.stringify(receipt));
}
