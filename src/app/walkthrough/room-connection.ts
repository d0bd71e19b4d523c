import { computed, effect, untracked } from '@preact/signals-core';
import type { RoomModel } from '../../features/collaboration';
import {
  goToPerson,
  PeopleRows,
  ServedModel,
  shareWorkspace,
  Walkthrough,
} from '../../features/collaboration/client';
import type { ActiveWalkthrough } from '../../features/collaboration/ui';
import { tourPlayerOf } from '../../features/tours/ui';
import type { Workspace } from '../../interaction/workspace';
import { modelKey } from '../../model/model';
import type { Row } from '../../ui/panel';
import { download } from '../download';
import type { ModelRequest } from '../loading/model-requests';
import type { OpenReview, Persistence } from '../open-review';
import { writePreference } from '../storage/preferences';
import type { JoinedWalkthrough, RoomSession } from './room-session';
import { type RememberedSeat, rememberSeat, rememberSeatOfLink } from './stored-seats';
import { roomModelsOf, serverApi, uploadModels } from './upload';

const setAddressHash = (hash: string) =>
  history.replaceState(null, '', location.pathname + location.search + hash);

const hashesOf = (models: readonly { sha256: string }[]) => models.map(({ sha256 }) => sha256);

/** This tab's part in a walkthrough. It ties the room to what is open, to the address and to the browser's storage. */
export class RoomConnection implements JoinedWalkthrough {
  readonly walkthrough: Walkthrough;
  readonly saveState: ActiveWalkthrough['saveState'];
  private readonly rows: PeopleRows;
  private stops: (() => void)[] = [];
  /** Whether the room's review has been open in this tab. */
  private hasArrived = false;
  /** The latest difference between the room's models and the open ones that has been acted on. */
  private handledDifference = '';

  constructor(
    private readonly session: RoomSession,
    private readonly seat: RememberedSeat,
    private readonly persistence: Persistence,
  ) {
    const notify = (text: string, tone?: 'error') => session.notify({ tone: tone ?? 'info', text });
    session.walkthroughs.current.value?.close();
    this.walkthrough = new Walkthrough(serverApi(seat.key), persistence.document, session.presence, notify);
    this.saveState = this.walkthrough.review.state;
    this.rows = new PeopleRows(this.walkthrough, {
      notify,
      download,
      discardRefusedChanges: () => this.startAfresh(),
      leave: () => this.leave(),
      afterEnding: () => this.afterEnding(),
    });
  }

  get synced(): Promise<void> {
    return this.walkthrough.review.synced;
  }

  get leadsTours(): ActiveWalkthrough['leadsTours'] {
    return this.walkthrough.isHost.value ? this.walkthrough.leadsTours : undefined;
  }

  /**
   * Waits until the server has let this seat in, and gives the room's models.
   * A link's token stays in the address, so that the page's address can be passed on as the link was.
   */
  async connect(signal: AbortSignal, token?: string): Promise<readonly RoomModel[]> {
    const { walkthrough } = this;
    rememberSeat(this.seat);
    const { models } = await walkthrough.arrived(signal).catch((error: unknown) => {
      // Somebody who has lost their seat may use the link afresh, if it still works.
      if (token !== undefined && walkthrough.live.connection.value.name === 'ended')
        rememberSeatOfLink(token, '');
      this.close();
      throw error;
    });
    setAddressHash(token === undefined ? `#seat=${this.seat.id}` : `#join=${token}`);
    this.session.walkthroughs.current.value = this;
    this.stops = [...this.followOpenReview(), ...this.followInterfaceChoice()];
    return models;
  }

  requestFor({ sha256, fileName, key = modelKey(sha256) }: RoomModel): ModelRequest {
    const { presence, api } = this.walkthrough;
    const focus = () => {
      const viewer = this.session.current.peek()?.workspace.navigation.viewer.peek();
      return viewer?.isImmersed ? viewer.eye : presence.poseOf(this.walkthrough.hostPeer)?.head.origin;
    };
    const served = new ServedModel(api, sha256, focus);
    return { fileName, sha256, key, served, read: (signal) => served.source(signal) };
  }

  peopleRows(workspace: Workspace): Row[] {
    return this.rows.people(workspace);
  }

  invitationRows(workspace: Workspace): Row[] {
    return this.rows.invitation(workspace);
  }

  async sendToHost(fileName: string, bytes: Uint8Array<ArrayBuffer>): Promise<void> {
    await this.walkthrough.api.bytes(`exports/${encodeURIComponent(fileName)}`, {
      method: 'PUT',
      body: bytes,
    });
  }

  close(): void {
    const { settings, walkthroughs } = this.session;
    for (const stop of this.stops.splice(0)) stop();
    this.walkthrough.close();
    this.persistence.document.seat.value = undefined;
    settings.isSimple.value = false;
    if (walkthroughs.current.peek() === this) walkthroughs.current.value = undefined;
  }

  /** Shares the room's review while it is open, and leaves the room when another review takes its place. */
  private followOpenReview(): (() => void)[] {
    const { session, walkthrough, persistence } = this;
    const loaded = computed(() => {
      const review = session.current.value;
      return review?.workspace.scene.isLoaded.value ? review : undefined;
    });
    const shared = computed(() =>
      loaded.value?.persistence.document === persistence.document ? loaded.value : undefined,
    );
    this.hasArrived = shared.value !== undefined;

    const stopSharing = effect(() => {
      const review = shared.value;
      return review && untracked(() => this.startSharing(review));
    });
    const stopMatching = effect(() => {
      const review = shared.value;
      const roster = walkthrough.roster.value;
      if (review && roster && !session.progress.value)
        queueMicrotask(() => this.matchModels(review, roster.models));
    });
    const stopWatching = loaded.subscribe((review) => {
      if (review && this.hasArrived && !shared.value) queueMicrotask(() => this.closeAndForgetAddress());
    });
    return [stopSharing, stopMatching, stopWatching];
  }

  /** A guest's choice of interface is remembered, and a host always has the full one. */
  private followInterfaceChoice(): (() => void)[] {
    const { isSimple } = this.session.settings;
    const { isHost } = this.walkthrough;
    return [
      isSimple.subscribe((simple) => {
        if (this.hasArrived && !isHost.value) writePreference('guest-interface', simple ? 'simple' : 'full');
      }),
      isHost.subscribe((hosts) => {
        if (hosts) isSimple.value = false;
      }),
    ];
  }

  private closeAndForgetAddress(): void {
    this.close();
    setAddressHash('');
  }

  /** Models that came from the server are of no use without it, so the page then starts again. */
  private leave(): void {
    const isServed = this.session.current.value?.sources.some(({ request }) => request.served);
    this.closeAndForgetAddress();
    if (isServed) location.reload();
  }

  /** The owner has the review in their project. Any other host has it here, and so stays. */
  private afterEnding(): void {
    if (this.session.walkthroughs.visitorRole === 'owner') this.leave();
  }

  /** Goes on with a new local copy of the review. The old copy stays in the browser's storage. */
  private startAfresh(): void {
    rememberSeat({ ...this.seat, slot: `seat ${this.seat.id} ${Date.now()}` });
    location.reload();
  }

  private startSharing({ context, workspace }: OpenReview): () => void {
    const stop = shareWorkspace(this.walkthrough, context);
    const isOnTour = tourPlayerOf(context).current.value !== undefined;
    if (!this.hasArrived && !isOnTour) goToPerson(this.walkthrough, workspace, this.walkthrough.hostPeer);
    const isLate = !this.hasArrived && this.walkthrough.review.arrival.peek() === 'downloading';
    if (isLate) workspace.notify('The review is still arriving. You can look around meanwhile.');
    this.hasArrived = true;
    return stop;
  }

  /** The room gets the models that the server's owner opens or closes as host. Everybody else gets what the room has. */
  private matchModels({ sources }: OpenReview, wanted: readonly RoomModel[]): void {
    const { session, walkthrough } = this;
    const open = hashesOf(roomModelsOf(sources));
    const inRoom = hashesOf(wanted);
    const difference = `${open.join()} ${inRoom.join()}`;
    if (difference === this.handledDifference || session.progress.value) return;
    this.handledDifference = difference;
    if (open.join() === inRoom.join()) return;
    if (walkthrough.isHost.value && session.walkthroughs.visitorRole === 'owner') {
      void session.runSharingTask('The models could not be shared', async (signal) => {
        await uploadModels(sources, session.progress, signal);
        await walkthrough.api.order({ type: 'models', models: roomModelsOf(sources) });
      });
      return;
    }
    if (open[0] !== inRoom[0]) {
      // The first model has a new version, and the others are shown in its coordinates.
      const plan = { requests: wanted.map((model) => this.requestFor(model)), persistence: this.persistence };
      return session.openShared(() => Promise.resolve(plan));
    }
    const gone = sources.find(({ request, model }) => request.served && !inRoom.includes(model.sha256));
    const missing = wanted.filter(({ sha256 }) => !open.includes(sha256));
    if (gone) session.close(gone.model);
    else session.add(missing.map((model) => this.requestFor(model)));
  }
}
