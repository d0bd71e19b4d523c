import {
  type Connection,
  type Document,
  type Extension,
  IncomingMessage as Frame,
  Hocuspocus,
  MessageType,
} from '@hocuspocus/server';
import type { IncomingMessage } from 'node:http';
import type { WebSocket } from 'ws';
import * as Y from 'yjs';
import { type Receipt, SHUT_OUT } from '../../features/collaboration';
import { asRefusal, Refusal } from '../http/http';
import { megabytes, type ServerSettings } from '../settings';
import { ReviewLog } from '../storage/review-log';
import type { RoomStore } from '../storage/room-store';
import { ReviewGuard } from './review-guard';

/** What a socket was let in with. */
interface Pass {
  readonly room: string;
  readonly key: string;
  waiting: number;
  isKnown: boolean;
}

const SYNC_STEP_1 = 0;
const MOST_WAITING = 2000;

/** One review that is open on this server. Its updates are dealt with one at a time. */
class OpenLog {
  readonly log: ReviewLog;
  readonly guard: ReviewGuard;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(folder: string, document: Y.Doc) {
    this.log = new ReviewLog(folder, document);
    this.guard = new ReviewGuard(document);
  }

  inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    return (this.queue = this.queue.then(work, work));
  }
}

/**
 * Shares reviews through Hocuspocus. To Hocuspocus every client is read-only: an update reaches the document only
 * after its sender's role has been checked and it is on disk.
 */
export class Reviews {
  private readonly open = new WeakMap<Document, OpenLog>();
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
        return documentName === (context as { pass: Pass }).pass.room
          ? Promise.resolve()
          : Promise.reject(new Error());
      },
      onLoadDocument: ({ document, documentName }) =>
        Promise.resolve(
          void this.open.set(document, new OpenLog(rooms.pathOf(documentName, 'review'), document)),
        ),
      connected: ({ context }) => Promise.resolve(((context as { pass: Pass }).pass.isKnown = true)),
      beforeHandleMessage: ({ context, connection, update }) =>
        this.hear((context as { pass: Pass }).pass, connection, update),
    });
  }

  accept(socket: WebSocket, request: IncomingMessage, room: string, key: string): void {
    const pass: Pass = { room, key, waiting: 0, isKnown: false };
    // Hocuspocus keeps without limit what comes for a document that it has not opened.
    let early = 0;
    socket.on('message', (data: Buffer) => {
      const isForRoom = data[0] === room.length && data.toString('latin1', 1, 1 + room.length) === room;
      if (!pass.isKnown) early += data.length + 1000;
      if (!isForRoom || early > 2 * this.settings.limits['max-message'] || pass.waiting > MOST_WAITING)
        socket.terminate();
    });
    this.hocuspocus.handleConnection(socket, request, { pass });
  }

  /** Takes in what other servers have stored, in case Redis did not bring it. */
  async catchUp(room: string): Promise<void> {
    const document = this.hocuspocus.documents.get(room);
    const open = document && this.open.get(document);
    await open?.inTurn(() => open.log.catchUp());
  }

  private async hear(pass: Pass, connection: Connection, message: Uint8Array): Promise<void> {
    const frame = new Frame(message);
    frame.readVarString();
    const type: MessageType = frame.readVarUint();
    if (type === MessageType.CLOSE || type === MessageType.Auth)
      return void setImmediate(() => connection.webSocket.close());
    if (type !== MessageType.Sync) throw new Error('a client sent something other than its review');
    const update = frame.readVarUint() === SYNC_STEP_1 ? undefined : frame.readVarUint8Array();
    const open = this.open.get(connection.document)!;
    pass.waiting++;
    const refusal = await open
      .inTurn(() => this.store(open, pass, update, connection))
      .then(
        () => undefined,
        (error: unknown) => asRefusal(error, this.settings.say),
      );
    pass.waiting--;
    if (!update && !refusal) return;
    const receipt: Receipt = {
      onDisk: Buffer.from(Y.encodeSnapshot(Y.snapshot(connection.document))).toString('base64'),
      refusal: refusal && { cause: refusal.message, isFinal: refusal.status < 500 },
    };
    connection.sendStateless(JSON.stringify(receipt));
  }

  private async store(
    { log, guard }: OpenLog,
    pass: Pass,
    update: Uint8Array | undefined,
    { webSocket }: Connection,
  ): Promise<void> {
    const { seat } = await this.rooms.admit(pass.room, pass.key).catch((error: unknown) => {
      if (error instanceof Refusal) webSocket.close(SHUT_OUT, error.message);
      throw error;
    });
    await log.catchUp();
    const news = update && guard.admit(update, seat);
    if (!news) return;
    try {
      const most = this.settings.limits['max-room'];
      // What only takes away is always let through, so that a full room can be tidied.
      if (log.size + news.length > most && guard.size > most && Y.parseUpdateMeta(news).from.size > 0)
        throw new Refusal(
          413,
          `the review is over the server’s limit of ${megabytes(most)}. Undo, or remove some pictures`,
        );
      await log.add(news);
      if (log.size > most) await log.merge().catch(() => undefined);
    } catch (error) {
      guard.forget();
      throw error;
    }
  }
}
