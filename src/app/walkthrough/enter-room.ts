import { InputError } from '../../ifc/input-error';
import { persistenceFor } from '../open-review';
import type { OpeningPlan } from '../opening-plan';
import { readPreference } from '../storage/preferences';
import { RoomConnection } from './room-connection';
import type { Admission, RoomSession } from './room-session';
import {
  recallSeat,
  recallSeatOfLink,
  type RememberedSeat,
  rememberSeat,
  rememberSeatOfLink,
} from './stored-seats';
import { roomModelsOf, serverApi, uploadModels } from './upload';

/** Turns the open review into a room. It goes on being saved in its project as before. */
export async function startRoom(session: RoomSession, signal: AbortSignal): Promise<void> {
  const review = session.current.value;
  if (!review) throw new InputError('no model is open');
  const { sources, persistence } = review;
  await uploadModels(sources, session.progress, signal);
  const { slot } = persistence;
  const seat = await serverApi().createRoom(roomModelsOf(sources), session.settings.author.value, slot);
  await new RoomConnection(session, { ...seat, slot }, persistence).connect(signal);
}

async function seatFor(admission: Admission, name: string): Promise<RememberedSeat> {
  if ('seatId' in admission) {
    const seat = recallSeat(admission.seatId);
    if (seat) return seat;
    throw new InputError(
      'this address works only in the browser that it came from. Ask the host for the guest link',
    );
  }
  const earlier = 'token' in admission ? recallSeatOfLink(admission.token) : undefined;
  if (earlier) return earlier;
  const given = await serverApi().join(admission, name);
  const seat = { ...given, slot: `seat ${given.id}` };
  rememberSeat(seat);
  if ('token' in admission) rememberSeatOfLink(admission.token, seat.id);
  return seat;
}

/** Joins a room, and gives its models and review to be opened. */
export async function joinRoom(
  session: RoomSession,
  admission: Admission,
  signal: AbortSignal,
): Promise<OpeningPlan> {
  const seat = await seatFor(admission, session.settings.author.value);
  const persistence = persistenceFor(seat.slot);
  await persistence.autosave.restore();
  const connection = new RoomConnection(session, seat, persistence);
  const models = await connection.connect(signal, 'token' in admission ? admission.token : undefined);
  const isGuest = !connection.walkthrough.isHost.value;
  session.settings.isSimple.value = isGuest && readPreference('guest-interface') !== 'full';
  return { requests: models.map((model) => connection.requestFor(model)), persistence };
}
