import { signal } from '@preact/signals-core';
import { messageOf } from '../../../ifc/input-error';
import type { Workspace } from '../../../interaction/workspace';
import { capitalised } from '../../../model/text/words';
import { ICONS } from '../../../ui/icons';
import { type Action, choiceActions, type ListItem, type Row, toggleAction } from '../../../ui/panel';
import { authorRow } from '../../../ui/setting-rows';
import type { FollowMode } from '../presence';
import {
  formatJoinCode,
  GUEST_ROLES,
  type GuestRole,
  type HostOrder,
  type JoinCode,
  type Member,
  type Roster,
} from '../protocol';
import { goToPerson } from './following';
import { colorOfMember } from './member-colors';
import { qrCodePicture } from './qr-code';
import type { Walkthrough } from './walkthrough';

export interface PeopleActions {
  notify(text: string, tone?: 'error'): void;
  download(fileName: string, bytes: Uint8Array<ArrayBuffer>): void;
  leave(): void;
  /** Is called when this person has ended the walkthrough. */
  afterEnding(): void;
  /** Joins again without the changes that the server has refused. */
  discardRefusedChanges(): void;
}

type Hosting = NonNullable<Roster['hosting']>;

const ROLE_CHOICES = GUEST_ROLES.map((role) => [role, capitalised(role)] as const);

const END_LABEL = 'End for everyone';
const END_QUESTION =
  'End for everyone? The guests are disconnected, and the links stop working. Work that has not reached the ' +
  'server stays on their devices. The review, its pictures and the exports are kept.';
const ENDED_NOTICE =
  'This walkthrough has ended, and only you can open it, at this address. Save review, under Export, gives you a copy.';

const warningRow = (text: string): Row => ({ kind: 'text', isWarning: true, text });

/** Builds the rows of the People panel during a walkthrough. */
export class PeopleRows {
  private readonly selectedSeatId = signal('');
  /** The role that the shown link and join code give. */
  private readonly linkRole = signal<GuestRole>('editor');
  /** The last join code, with the token that it stands for. */
  private readonly joinCode = signal<(JoinCode & { token: string }) | undefined>(undefined);
  /** Identifies the action that waits for a second press. */
  private readonly awaitingConfirmation = signal('');

  constructor(
    private readonly walkthrough: Walkthrough,
    private readonly actions: PeopleActions,
  ) {}

  /** These rows show who is here, and what can be done about each. */
  people(workspace: Workspace): Row[] {
    const { roster, isHost } = this.walkthrough;
    const { guestLink } = this;
    const members = roster.value?.members ?? [];
    const selected = members.find(({ id }) => id === this.selectedSeatId.value);
    const rows = this.statusRows();
    if (guestLink) rows.push({ kind: 'link', label: 'Guest link', url: guestLink });
    if (isHost.value && !roster.value?.hasEnded) rows.push(this.leadRow());
    rows.push({
      kind: 'list',
      label: 'People',
      isTree: false,
      items: members.map((member) => this.memberItem(member)),
    });
    if (selected) rows.push(...this.memberRows(selected, workspace));
    return rows;
  }

  /** These rows show the host how people get in, and everybody how to leave. */
  invitation(workspace: Workspace): Row[] {
    const hosting = this.walkthrough.roster.value?.hosting;
    const { guestLink } = this;
    const leave = { label: 'Leave', icon: ICONS.leave, run: () => this.actions.leave() };
    const ownRows: Row[] = [{ kind: 'heading', text: 'You' }, authorRow(workspace)];
    const exportRows = hosting ? this.exportRows(hosting) : [];
    if (!hosting || !guestLink) {
      return [...exportRows, ...ownRows, { kind: 'buttons', label: 'Walkthrough', actions: [leave] }];
    }
    const end = this.withConfirmation(END_LABEL, () => this.endWalkthrough());
    const question = end.label === END_LABEL ? [] : [warningRow(END_QUESTION)];
    return [
      ...this.inviteRows(hosting, guestLink, workspace),
      ...exportRows,
      ...ownRows,
      ...question,
      { kind: 'buttons', label: 'Walkthrough', actions: [leave, end] },
    ];
  }

  /** Only the host of a walkthrough that has not ended has one. */
  private get guestLink(): string | undefined {
    const { roster, api, live } = this.walkthrough;
    if (live.connection.value.name === 'ended' || roster.value?.hasEnded) return undefined;
    const hosting = roster.value?.hosting;
    return hosting && `${hosting.address ?? api.base.href}#join=${hosting.links[this.linkRole.value]}`;
  }

  private statusRows(): Row[] {
    const { live, review, presentation, roster } = this.walkthrough;
    const connection = live.connection.value;
    const refusal = review.refusal.value;
    if (connection.name === 'ended') {
      return [warningRow(`${capitalised(connection.cause)}. Save review, under Export, keeps what you see.`)];
    }
    if (connection.name === 'offline') {
      return [
        warningRow(`${capitalised(connection.cause)}. You can go on working while Sitewalk tries again.`),
      ];
    }
    if (refusal?.isFinal) {
      const discard = this.withConfirmation('Go on without them', () => this.actions.discardRefusedChanges());
      return [
        warningRow(
          `Your latest changes were refused: ${refusal.cause}. Save review, under Export, keeps them.`,
        ),
        { kind: 'buttons', label: 'Refused changes', actions: [discard] },
      ];
    }
    if (roster.value?.hasEnded) return [{ kind: 'text', text: ENDED_NOTICE }];
    if (review.arrival.value === 'downloading')
      return [{ kind: 'text', text: 'The review is still arriving.' }];
    return presentation.value ? [{ kind: 'text', text: 'The host is presenting.' }] : [];
  }

  private leadRow(): Row {
    const { isPresenting, live } = this.walkthrough;
    const gather = { label: 'Gather', icon: ICONS.gather, run: () => live.sendEvent({ type: 'gather' }) };
    const present = toggleAction(isPresenting, { label: 'Present', icon: ICONS.present });
    return { kind: 'buttons', label: 'Lead', actions: [gather, present] };
  }

  private memberItem(member: Member): ListItem {
    const { id, name, role, peers } = member;
    const { selectedSeatId } = this;
    const status = this.statusOf(member);
    return {
      key: id,
      label: name,
      detail: status ? `${role}, ${status}` : role,
      icon: ICONS.swatch,
      swatch: colorOfMember(member),
      isSelected: id === selectedSeatId.value,
      isDimmed: peers.length === 0,
      actions: [],
      choose() {
        selectedSeatId.value = id === selectedSeatId.value ? '' : id;
      },
    };
  }

  private statusOf({ id, peers }: Member): string | undefined {
    const { me, presence } = this.walkthrough;
    if (id === me.value?.id) return 'you';
    if (peers.length === 0) return 'away';
    const following = presence.following.value;
    return following && peers.includes(following.peer) ? 'followed' : undefined;
  }

  private memberRows(member: Member, workspace: Workspace): Row[] {
    const { me, isHost } = this.walkthrough;
    if (member.id === me.value?.id) return [authorRow(workspace)];
    const meetRow = this.meetRow(member, workspace);
    return isHost.value ? [meetRow, ...this.moderationRows(member)] : [meetRow];
  }

  private meetRow(member: Member, workspace: Workspace): Row {
    const { walkthrough } = this;
    const { following } = walkthrough.presence;
    const peer = member.peers.at(-1);
    const unavailable = awayNotice(member);

    function followAction(label: string, how: FollowMode): Action {
      const isOn = following.value?.peer === peer && following.value?.how === how;
      const run = () => {
        following.value = isOn || peer === undefined ? undefined : { peer, how };
      };
      return { label, isOn, unavailable, run };
    }

    const actions: Action[] = [
      { label: 'Go to', unavailable, run: () => goToPerson(walkthrough, workspace, peer) },
      followAction('Follow', 'beside'),
    ];
    if (!workspace.navigation.isImmersed.value) actions.push(followAction('Watch', 'through their eyes'));
    return { kind: 'buttons', label: `Meet ${member.name}`, actions };
  }

  private moderationRows(member: Member): Row[] {
    const { id: seat, name } = member;
    const setRole = (role: Member['role']) => void this.sendOrder({ type: 'role', seat, role });
    const removedNotice = `${name} is removed. Replace the link to keep them out.`;
    const makeHost = this.withConfirmation('Make host', () => setRole('host'));
    const remove = this.withConfirmation(
      'Remove',
      () => void this.sendOrder({ type: 'remove', seat }, removedNotice),
    );
    return [
      { kind: 'menu', label: 'Role', actions: choiceActions({ value: member.role }, ROLE_CHOICES, setRole) },
      {
        kind: 'buttons',
        label: `Decide about ${name}`,
        actions: [{ ...makeHost, unavailable: awayNotice(member) }, remove],
      },
    ];
  }

  private inviteRows(
    hosting: Hosting,
    guestLink: string,
    { navigation }: Pick<Workspace, 'navigation'>,
  ): Row[] {
    const token = hosting.links[this.linkRole.value];
    const rows: Row[] = [
      { kind: 'heading', text: 'Invite people' },
      { kind: 'menu', label: 'They join as', actions: choiceActions(this.linkRole, ROLE_CHOICES) },
    ];
    if (!hosting.address) {
      rows.push(warningRow('Only this computer can join. For other devices, start Sitewalk with --lan.'));
    } else if (!navigation.isImmersed.value) {
      rows.push({ kind: 'picture', label: 'The guest link as a QR code', picture: qrCodePicture(guestLink) });
    }
    rows.push({ kind: 'field', name: 'Address', value: new URL(guestLink).origin });

    const joinCode = this.joinCode.value;
    if (joinCode?.token === token) {
      const until = new Date(joinCode.expires).toLocaleTimeString([], { timeStyle: 'short' });
      rows.push({
        kind: 'field',
        name: 'Join code',
        value: `${formatJoinCode(joinCode.code)}, until ${until}`,
      });
    }

    const newCode = { label: 'New join code', run: () => void this.issueJoinCode(token) };
    const replaceLink = {
      label: 'Replace the link',
      run: () => void this.sendOrder({ type: 'replace-links' }, 'Earlier links and codes no longer work.'),
    };
    rows.push({ kind: 'buttons', label: 'Ways in', actions: [newCode, replaceLink] });
    return rows;
  }

  private exportRows({ exports }: Hosting): Row[] {
    if (exports.length === 0) return [];
    const items = exports.toReversed().map((storedName) => this.exportItem(storedName));
    return [
      { kind: 'heading', text: 'Exported in headsets' },
      { kind: 'list', label: 'Exported in headsets', isTree: false, items },
    ];
  }

  private exportItem(storedName: string): ListItem {
    // The server puts a time and a random tag before the file's own name.
    const fileName = storedName.replace(/^\w+-\w+-/, '');
    const download = async () => {
      const bytes = await this.walkthrough.api.bytes(`exports/${encodeURIComponent(storedName)}`);
      this.actions.download(fileName, bytes);
    };
    return {
      key: storedName,
      label: fileName,
      icon: ICONS.export,
      actions: [],
      choose: () => void download().catch(this.notifyError),
    };
  }

  /** Makes an action that takes two presses, for what cannot be undone. */
  private withConfirmation(label: string, run: () => void): Action {
    const { awaitingConfirmation } = this;
    const key = `${label} ${this.selectedSeatId.value}`;
    const ask = () => {
      awaitingConfirmation.value = key;
    };
    const confirm = () => {
      awaitingConfirmation.value = '';
      run();
    };
    if (awaitingConfirmation.value !== key) return { label, run: ask };
    return { label: `${label}?`, icon: ICONS.warning, isOn: true, run: confirm };
  }

  private async issueJoinCode(token: string): Promise<void> {
    const joinCode = await this.sendOrder({ type: 'code', role: this.linkRole.value });
    if (joinCode) this.joinCode.value = { ...joinCode, token };
  }

  private endWalkthrough(): void {
    this.walkthrough.api.order({ type: 'end' }).then(() => this.actions.afterEnding(), this.notifyError);
  }

  /** A failure is shown to the person, and is not thrown. */
  private async sendOrder(order: HostOrder, successNotice?: string): Promise<JoinCode | null> {
    try {
      const result = await this.walkthrough.api.order(order);
      if (successNotice) this.actions.notify(successNotice);
      return result;
    } catch (error) {
      this.notifyError(error);
      return null;
    }
  }

  private readonly notifyError = (error: unknown): void =>
    this.actions.notify(`${capitalised(messageOf(error))}.`, 'error');
}

function awayNotice({ name, peers }: Member): string | undefined {
  return peers.length === 0 ? `${name} is away.` : undefined;
}
