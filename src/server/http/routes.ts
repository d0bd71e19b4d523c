import type { IncomingMessage, ServerResponse } from 'node:http';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { hostOrder, personName, roomModels } from '../../features/collaboration';
import { QUERY_NAMES } from '../../ifc/ifc-queries';
import type { ModelStore } from '../models/model-store';
import type { ModelWork } from '../models/model-work';
import { carryOut, checkUploaded } from '../rooms/host-orders';
import type { Sockets } from '../rooms/sockets';
import type { ServerSettings } from '../settings';
import { namesIn } from '../storage/disk';
import { keepExport } from '../storage/exports';
import type { JoinCodes } from '../storage/join-codes';
import type { Room, RoomStore, StoredSeat } from '../storage/room-store';
import { type AccessControl, OWNER_COOKIE } from './access-control';
import { bearerOf, bodyOf, jsonOf, Refusal, sendFile, sendJson, textOf } from './http';

export interface Stores {
  readonly settings: ServerSettings;
  readonly door: AccessControl;
  readonly rooms: RoomStore;
  readonly models: ModelStore;
  readonly work: ModelWork;
  readonly codes: JoinCodes;
  readonly sockets: Sockets;
  /** The room whose code the terminal shows. */
  standing?: string | undefined;
}

interface Call extends Stores {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly query: URLSearchParams;
}

/** What it resolves to is sent as JSON, unless it has answered already. */
type Route<Extra = object> = [
  method: string,
  path: RegExp,
  answer: (call: Call & Extra, ...parts: string[]) => Promise<unknown>,
];

const newRoom = z.object({ models: roomModels, name: personName });
const joining = z.object({ token: z.optional(z.string()), code: z.optional(z.string()), name: personName });

const FOR_ANYBODY: Route[] = [
  ['GET', /^health$/, () => Promise.resolve({ status: 'ok' })],
  [
    'POST',
    /^join$/,
    async ({ request, rooms, codes, door }) => {
      const { token = '', code, name } = await jsonOf(request, joining);
      const invitation = await rooms.invitation(
        code === undefined ? token : await codes.redeem(code, door.addressOf(request)),
      );
      if (!invitation)
        throw new Refusal(
          403,
          'this link has been replaced, or its walkthrough has ended. Ask the host for a new one',
        );
      return rooms.addSeat(invitation.room, invitation.role, name);
    },
  ],
];

const FOR_THE_OWNER: Route[] = [
  [
    'POST',
    /^owner$/,
    ({ request, response, settings: { proxy } }) => {
      const secure = proxy?.protocol === 'https:' ? '; Secure' : '';
      if (proxy && bearerOf(request))
        response.setHeader(
          'Set-Cookie',
          `${OWNER_COOKIE}=${bearerOf(request)}; Path=/; Max-Age=31536000; HttpOnly; SameSite=Strict${secure}`,
        );
      return Promise.resolve();
    },
  ],
  ['GET', /^models\/([0-9a-f]{64})$/, ({ models }, sha256) => models.statusOf(sha256)],
  [
    'PATCH',
    /^models\/([0-9a-f]{64})$/,
    async ({ request, query, models }, sha256) => {
      const [offset, size] = ['offset', 'size'].map((name) => parseInt(query.get(name) ?? ''));
      await models.receive(sha256, offset!, size!, (most) => bodyOf(request, most));
      return models.statusOf(sha256);
    },
  ],
  [
    'POST',
    /^rooms$/,
    async (call) => {
      const { rooms, standing, sockets } = call;
      const { models, name } = await jsonOf(call.request, newRoom);
      await checkUploaded(call, models);
      const waiting = standing === undefined ? undefined : await rooms.find(standing);
      const room = waiting?.models[0]!.sha256 === models[0]!.sha256 ? waiting : await rooms.create(models);
      const seat = await rooms.addSeat(room, 'editor', name);
      await rooms.save({ ...room, models, host: seat.id });
      await sockets.changed(room.id);
      return seat;
    },
  ],
];

function modelIn({ models }: Room, sha256: string): string {
  if (!models.some((model) => model.sha256 === sha256))
    throw new Refusal(404, 'this walkthrough has no such model');
  return sha256;
}

function demandHost({ role }: StoredSeat): void {
  if (role !== 'host') throw new Refusal(403, 'only the host can do that');
}

const FOR_A_SEAT: Route<{ room: Room; seat: StoredSeat }>[] = [
  [
    'POST',
    /^orders$/,
    async (call) => {
      const { request, rooms, door, sockets } = call;
      const order = await jsonOf(request, hostOrder);
      // A slow request must not act on a room as it was when the request began.
      const { room, seat } = await rooms.admit(call.room.id, bearerOf(request));
      demandHost(seat);
      const result = await carryOut(call, room, order, door.isOwner(request));
      await sockets.changed(room.id);
      return result;
    },
  ],
  [
    'GET',
    /^models\/(\w+)\/source$/,
    ({ response, room, models }, sha256) => sendFile(response, models.sourceOf(modelIn(room, sha256))),
  ],
  ['GET', /^models\/(\w+)\/progress$/, ({ room, work }, sha256) => work.progressOf(modelIn(room, sha256))],
  [
    'GET',
    /^models\/(\w+)\/prepared\/(model|\d+)$/,
    ({ response, room, models }, sha256, name) =>
      sendFile(response, join(models.preparedOf(modelIn(room, sha256)), `${name}.gz`), {
        'Content-Encoding': 'gzip',
      }),
  ],
  [
    'POST',
    /^models\/(\w+)\/(\w+)$/,
    async ({ request, response, room, work, settings }, sha256, name) => {
      const question = QUERY_NAMES.find((each) => each === name);
      if (!question) throw new Refusal(404, 'there is no such question');
      const answer = await work.answer(
        modelIn(room, sha256),
        question,
        await textOf(request, settings.limits['max-message']),
      );
      response
        .writeHead(200, {
          'Content-Type': typeof answer === 'string' ? 'application/json' : 'application/octet-stream',
        })
        .end(answer);
    },
  ],
  [
    'PUT',
    /^exports\/(.+)$/,
    async ({ request, room, seat, rooms, settings, sockets }, name) => {
      if (seat.role === 'viewer') throw new Refusal(403, 'a viewer cannot send files to the host');
      const path = await keepExport(
        rooms.pathOf(room.id, 'exports'),
        name,
        settings.limits['max-exports'],
        (most) => bodyOf(request, most, 'the file'),
      );
      settings.say(`${seat.name} exported ${path}`);
      await sockets.changed(room.id);
    },
  ],
  [
    'GET',
    /^exports\/(.+)$/,
    async ({ response, room, seat, rooms }, name) => {
      demandHost(seat);
      const isListed = (await namesIn(rooms.pathOf(room.id, 'exports'))).includes(name);
      await sendFile(response, isListed ? rooms.pathOf(room.id, 'exports', name) : undefined);
    },
  ],
];

/** @param path what follows `/api/` */
export async function answerApi(call: Call, path: string): Promise<void> {
  const { request, response, door, rooms } = call;
  const find = <Extra>(routes: Route<Extra>[], within: string) => {
    const route = routes.find(
      ([method, pattern]) => method === request.method?.replace('HEAD', 'GET') && pattern.test(within),
    );
    return route && ((extra: Extra) => route[2]({ ...call, ...extra }, ...route[1].exec(within)!.slice(1)));
  };
  const [, room = '', inRoom = ''] = /^rooms\/(\w+)\/(.*)$/s.exec(path) ?? [];
  const open = find(FOR_ANYBODY, path);
  const owned = find(FOR_THE_OWNER, path);
  const seated = find(FOR_A_SEAT, inRoom);
  if (owned && !door.isOwner(request))
    throw new Refusal(403, 'only the computer that runs Sitewalk can do that');
  const answer = (open ?? owned)?.({}) ?? seated?.(await rooms.admit(room, bearerOf(request)));
  if (!answer) throw new Refusal(404, 'there is no such route');
  const result = await answer;
  if (!response.headersSent) sendJson(response, result ?? null);
}
