import type { WebSocket } from 'ws';
import * as Y from 'yjs';
import { REVIEW_REGISTRY } from '../../features';
import {
  CLOSE_ACCESS_DENIED,
  type Receipt,
  SYNC_BEAT_INTERVAL,
  type SyncMessage,
  syncRequestSchema,
  type UpdatePayload,
} from '../../features/collaboration';
import type { RecordChange } from '../../review/document/inspector';
import type { Edit, ReviewRecord } from '../../review/records';
import type { Seat } from '../../review/roles';
import { HttpError, toHttpError } from '../http-error';
import { parseJsonAs } from '../parse-json';
import type { ServerLog } from '../settings';
import type { StoredReview, UpdateOrigin } from './stored-review';

/** A page has one pull and one push under way at most. */
const MAX_QUEUED_REQUESTS = 8;
/** A page gets no more changes while this many bytes wait to be sent to it. It pulls them when it is ready. */
const MAX_BACKLOG = 128_000;
const MAX_MISSED_BEATS = 12;
const CLOSE_POLICY_VIOLATION = 1008;
const CLOSE_TRY_AGAIN_LATER = 1013;
/** A closing frame has space for a reason of 123 bytes. */
const MAX_REASON_LENGTH = 120;

/** What a connection needs from its room. */
export interface SyncRoom {
  readonly review: StoredReview;
  readonly log: ServerLog;
  /** Reads the seat again, since the host may have changed its role. Throws if it is lost. */
  readSeat(): Promise<Seat>;
  /** Throws if somebody else is dragging one of the elements. */
  checkLocks(seat: Seat, elements: readonly string[]): void;
  onStored(): void;
}

/** Serves one page's `sync` socket. An update is passed on only after it has been checked and is on disk. */
export class SyncConnection {
  /** Whether the page has been sent everything so far, and so can take each change as it comes. */
  private isUpToDate = false;
  private hasStored = false;
  /** The elements of a change that is waiting for somebody's drag to end. */
  private awaitedElements: readonly string[] = [];
  private queuedRequests = 0;
  private missedBeats = 0;
  private sender: UpdateOrigin | undefined;

  constructor(
    private readonly socket: WebSocket,
    private readonly room: SyncRoom,
  ) {
    const { document } = room.review;
    const beatTimer = setInterval(() => this.beat(), SYNC_BEAT_INTERVAL);
    document.on('update', this.passOn);
    socket.on('message', (data: Buffer) => void this.receive(data.toString()));
    socket.on('pong', () => {
      this.missedBeats = 0;
    });
    socket.on('close', () => {
      clearInterval(beatTimer);
      document.off('update', this.passOn);
    });
    this.send({ type: 'beat' });
  }

  private async receive(text: string): Promise<void> {
    const request = parseJsonAs(text, syncRequestSchema);
    if (!request || this.queuedRequests >= MAX_QUEUED_REQUESTS) {
      this.socket.close(CLOSE_POLICY_VIOLATION, 'the message is not understood');
      return;
    }
    this.queuedRequests++;
    if (request.type === 'pull') await this.answerPull(request.state);
    else this.send(await this.storePush(request.update));
    this.queuedRequests--;
  }

  private async answerPull(state: string): Promise<void> {
    const { review, log } = this.room;
    const { document, transfers, blobs } = review;
    try {
      await review.enqueue(async () => {
        await this.readSeat();
        const update = await transfers.pack(changesSince(document, state));
        const missing = await blobs.allMissing();
        const ownState = Buffer.from(Y.encodeStateVector(document)).toString('base64');
        const { maxInlineBytes } = transfers;
        this.send({ type: 'pulled', update, state: ownState, missing, maxInlineBytes });
        this.isUpToDate = true;
      });
    } catch (error) {
      const { status, message } = toHttpError(error, log);
      const code = status < 500 ? CLOSE_ACCESS_DENIED : CLOSE_TRY_AGAIN_LATER;
      this.socket.close(code, message.slice(0, MAX_REASON_LENGTH));
    }
  }

  private async storePush(payload: UpdatePayload): Promise<Receipt> {
    const { review, log } = this.room;
    try {
      const missing = await review.enqueue(() => this.store(payload));
      return { type: 'receipt', missing };
    } catch (error) {
      const { status, message } = toHttpError(error, log);
      return { type: 'receipt', missing: [], refusal: { cause: message, isFinal: status < 500 } };
    }
  }

  /** Returns the hashes of the pictures that the page should send next. */
  private async store(payload: UpdatePayload): Promise<string[]> {
    const { room } = this;
    const { review } = room;
    const seat = await this.readSeat();
    // Taking back a trial is costly, so the change is not tried again until the drag is over.
    this.checkLocks(seat, this.awaitedElements);
    this.sender = { seat, checkChanges: (changes) => this.checkLocks(seat, elementsEditedBy(changes)) };
    const changes = await review.addUpdate(await review.transfers.unpack(payload), this.sender);
    if ('sha256' in payload) await review.transfers.files.remove(payload.sha256);
    if (changes) room.onStored();
    // The first batch may have been stored before, and the receipt that asked for its pictures lost.
    const isFirst = !this.hasStored;
    this.hasStored = true;
    if (isFirst) return review.blobs.allMissing();
    return review.blobs.missingFrom(changes?.flatMap(({ after }) => after ?? []) ?? []);
  }

  private checkLocks(seat: Seat, elements: readonly string[]): void {
    this.awaitedElements = elements;
    this.room.checkLocks(seat, elements);
    this.awaitedElements = [];
  }

  /** A page that has lost its seat is disconnected. */
  private async readSeat(): Promise<Seat> {
    try {
      return await this.room.readSeat();
    } catch (error) {
      if (error instanceof HttpError) this.socket.close(CLOSE_ACCESS_DENIED, error.message);
      throw error;
    }
  }

  private readonly passOn = (update: Uint8Array, origin: unknown): void => {
    const isOwn = this.sender !== undefined && origin === this.sender;
    if (!this.isUpToDate || isOwn) return;
    const payload = this.room.review.transfers.inline(update);
    if (payload && this.socket.bufferedAmount < MAX_BACKLOG) {
      this.send({ type: 'update', update: payload });
    } else {
      this.isUpToDate = false;
      this.send({ type: 'behind' });
    }
  };

  private beat(): void {
    this.missedBeats++;
    if (this.missedBeats > MAX_MISSED_BEATS) return this.socket.terminate();
    this.socket.ping();
    this.send({ type: 'beat' });
  }

  private send(message: SyncMessage): void {
    this.socket.send(JSON.stringify(message));
  }
}

const isEdit = (record: ReviewRecord | undefined): record is Edit =>
  REVIEW_REGISTRY.editTypes.some((type) => type === record?.type);

function elementsEditedBy(changes: readonly RecordChange[]): string[] {
  const edits = changes.flatMap(({ before, after }) => [before, after].filter(isEdit));
  return edits.flatMap(({ elements }) => elements);
}

function changesSince(document: Y.Doc, state: string): Uint8Array {
  try {
    return Y.encodeStateAsUpdate(document, Buffer.from(state, 'base64'));
  } catch {
    throw new HttpError(400, 'the message is not understood');
  }
}
