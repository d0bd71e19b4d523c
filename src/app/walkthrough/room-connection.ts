import { computed, effect, untracked } from '@preact/signals-core';
import * as z from 'zod/mini';
import type { RoomModel } from '../../features/collaboration';
import {
  goToPerson,
  PeopleRows,
  ServedModel,
  ServerApi,
  share,
  Walkthrough,
} from '../../features/collaboration/client';
import type { ActiveWalkthrough } from '../../features/collaboration/ui';
import { tourPlayerOf } from '../../features/tours/ui';
import { InputError } from '../../ifc/input-error';
import type { Workspace } from '../../interaction/workspace';
import type { Row } from '../../ui/panel';
import { download } from '../download';
import type { Source } from '../loading/model-loader';
import type { ModelRequest } from '../loading/model-requests';
import { type OpenReview, type Persistence, persistenceFor } from '../open-review';
import type { Session } from '../session';
import { readPreference, writePreference } from '../storage/preferences';

/** What this browser remembers of a seat. `slot` is where it keeps its own copy of the review. */
const keptSeat = z.object({ id: z.string(), key: z.string(), slot: z.string() });
type KeptSeat = z.infer<typeof keptSeat>;

const baseUrl = () => new URL('.', location.href);
const keep = (seat: KeptSeat) => writePreference(`seat-${seat.id}`, JSON.stringify(seat));
const recall = (id = '') => keptSeat.safeParse(JSON.parse(readPreference(`seat-${id}`) ?? 'null')).data;
const showInAddress = (hash: string) =>
  history.replaceState(null, '', location.pathname + location.search + hash);
const modelsOf = (sources: readonly Source[]): RoomModel[] =>
  sources.map(({ model: { sha256, fileName } }) => ({ sha256, fileName: fileName.slice(-255) }));

/** Turns the open review into a room. It goes on being saved in this browser as before. */
export async function start(session: Session, signal: AbortSignal): Promise<void> {
  const { sources, persistence } = session.current.value!;
  await upload(session, sources, signal);
  const made = await new ServerApi(baseUrl()).createRoom(modelsOf(sources), session.settings.author.value);
  await new RoomConnection(session, { ...made, slot: sources[0]!.model.key }, persistence).begin(signal);
}

/** One who opens the same link again is the same person. */
export async function join(
  session: Session,
  { join: token, seat: id, code }: { join?: string; seat?: string; code?: string },
  signal: AbortSignal,
): Promise<{ requests: ModelRequest[]; persistence: Persistence }> {
  let seat = recall(token === undefined ? id : readPreference(`link-${token}`));
  if (!seat && id !== undefined)
    throw new InputError(
      'this address works only in the browser that it came from. Ask the host for the guest link',
    );
  if (!seat) {
    const made = await new ServerApi(baseUrl()).join(
      token === undefined ? { code: code! } : { token },
      session.settings.author.value,
    );
    keep((seat = { ...made, slot: `seat ${made.id}` }));
    if (token !== undefined) writePreference(`link-${token}`, seat.id);
  }
  const persistence = persistenceFor(seat.slot);
  await persistence.autosave.restore();
  const attendance = new RoomConnection(session, seat, persistence);
  const models = await attendance.begin(signal, token);
  session.settings.isSimple.value =
    !attendance.walkthrough.isHost.value && readPreference('guest-interface') !== 'full';
  return { requests: models.map((model) => attendance.requestFor(model)), persistence };
}

async function upload(session: Session, sources: readonly Source[], signal: AbortSignal): Promise<void> {
  for (const { model, file, request } of sources.filter((source) => !source.request.served)) {
    const report = (fraction: number) =>
      (session.progress.value = { text: `Sharing ${request.fileName}`, fraction });
    await new ServerApi(baseUrl()).upload(model.sha256, () => Promise.resolve(file), report, signal);
  }
}

/** This tab's part in a walkthrough: it ties the room to what is open, to the address and to the browser's storage. */
export class RoomConnection implements ActiveWalkthrough {
  readonly walkthrough: Walkthrough;
  readonly saveState: ActiveWalkthrough['saveState'];
  private readonly rows: PeopleRows;
  private stops: (() => void)[] = [];
  private hasArrived = false;
  /** The latest difference between the room's models and the open ones that has been acted on. */
  private triedModels = '';

  constructor(
    private readonly session: Session,
    private readonly seat: KeptSeat,
    private readonly persistence: Persistence,
  ) {
    const notify = (text: string, tone?: 'error') => session.notify({ tone: tone ?? 'info', text });
    session.walkthroughs.current.value?.close();
    this.walkthrough = new Walkthrough(
      new ServerApi(baseUrl(), seat.key),
      persistence.document,
      session.presence,
      notify,
    );
    this.saveState = this.walkthrough.review.state;
    const startAfresh = () => (keep({ ...seat, slot: `seat ${seat.id} ${Date.now()}` }), location.reload());
    this.rows = new PeopleRows(this.walkthrough, {
      notify,
      download,
      startAfresh,
      leave: () => this.leave(),
    });
  }

  /** @param token stays in the address, so that the page's address can be passed on as the link was */
  async begin(signal: AbortSignal, token?: string): Promise<readonly RoomModel[]> {
    const { session, walkthrough } = this;
    const { document } = this.persistence;
    keep(this.seat);
    const { models } = await walkthrough.arrived(signal).catch((error: unknown) => {
      // One who has lost their seat may use the link afresh, if it still works.
      if (token !== undefined && walkthrough.live.connection.value.name === 'ended')
        writePreference(`link-${token}`, '');
      this.close();
      throw error;
    });
    showInAddress(token === undefined ? `#seat=${this.seat.id}` : `#join=${token}`);
    session.walkthroughs.current.value = this;
    const loaded = computed(() =>
      session.current.value?.workspace.scene.isLoaded.value ? session.current.value : undefined,
    );
    const ours = computed(() => (loaded.value?.persistence.document === document ? loaded.value : undefined));
    this.hasArrived = ours.value !== undefined;
    this.stops = [
      effect(() => ours.value && untracked(() => this.shareIn(ours.value!))),
      effect(() => {
        const open = ours.value;
        const roster = walkthrough.roster.value;
        if (open && roster && !session.progress.value)
          queueMicrotask(() => this.matchModels(open, roster.models));
      }),
      loaded.subscribe(
        (open) =>
          open && this.hasArrived && !ours.value && queueMicrotask(() => (this.close(), showInAddress(''))),
      ),
      session.settings.isSimple.subscribe(
        (isSimple) =>
          this.hasArrived &&
          !walkthrough.isHost.value &&
          writePreference('guest-interface', isSimple ? 'simple' : 'full'),
      ),
      walkthrough.isHost.subscribe((isHost) => isHost && (session.settings.isSimple.value = false)),
    ];
    return models;
  }

  requestFor({ sha256, fileName }: RoomModel): ModelRequest {
    const { presence, api } = this.walkthrough;
    const served = new ServedModel(api, sha256, () => {
      const viewer = this.session.current.peek()?.workspace.navigation.viewer.peek();
      return viewer?.isImmersed ? viewer.eye : presence.poseOf(this.walkthrough.hostPeer)?.head.origin;
    });
    return { fileName, sha256, served, read: (signal) => served.source(signal) };
  }

  peopleRows(workspace: Workspace): Row[] {
    return this.rows.people(workspace);
  }

  invitationRows(workspace: Workspace): Row[] {
    return this.rows.invitation(workspace);
  }

  get leadsTours(): ActiveWalkthrough['leadsTours'] {
    return this.walkthrough.isHost.value ? this.walkthrough.leadsTours : undefined;
  }

  async sendToHost(fileName: string, bytes: Uint8Array<ArrayBuffer>): Promise<void> {
    await this.walkthrough.api.bytes(`exports/${encodeURIComponent(fileName)}`, {
      method: 'PUT',
      body: bytes,
    });
  }

  close(): void {
    for (const stop of this.stops.splice(0)) stop();
    this.walkthrough.close();
    this.persistence.document.seat.value = undefined;
    this.session.settings.isSimple.value = false;
    if (this.session.walkthroughs.current.peek() === this)
      this.session.walkthroughs.current.value = undefined;
  }

  /** Models that came from the server are of no use without it. */
  private leave(): void {
    const isServed = this.session.current.value?.sources.some(({ request }) => request.served);
    this.close();
    showInAddress('');
    if (isServed) location.reload();
  }

  private shareIn({ context, workspace }: OpenReview): () => void {
    const stop = share(this.walkthrough, context);
    if (!this.hasArrived && !tourPlayerOf(context).current.value)
      goToPerson(this.walkthrough, workspace, this.walkthrough.hostPeer);
    this.hasArrived = true;
    return stop;
  }

  /** What the owner opens or closes as host, the room gets. Everybody else gets what the room has. */
  private matchModels({ sources }: OpenReview, wanted: readonly RoomModel[]): void {
    const { session, walkthrough } = this;
    const hashesOf = (models: readonly RoomModel[]) => models.map(({ sha256 }) => sha256);
    const open = hashesOf(modelsOf(sources));
    const inRoom = hashesOf(wanted);
    if (`${open.join()} ${inRoom.join()}` === this.triedModels || session.progress.value) return;
    this.triedModels = `${open.join()} ${inRoom.join()}`;
    if (open.join() === inRoom.join()) return;
    if (walkthrough.isHost.value && session.walkthroughs.standing === 'owner')
      return void session.work('The models could not be shared', async (signal) => {
        await upload(session, sources, signal);
        await walkthrough.api.order({ type: 'models', models: modelsOf(sources) });
      });
    const gone = sources.find(({ request, model }) => request.served && !inRoom.includes(model.sha256));
    const missing = wanted.filter(({ sha256 }) => !open.includes(sha256));
    if (gone) session.close(gone.model);
    else session.add(missing.map((model) => this.requestFor(model)));
  }
}
