import { signal } from '@preact/signals-core';
import { encode } from 'uqr';
import { messageOf } from '../../../ifc/input-error';
import type { Workspace } from '../../../interaction/workspace';
import { capitalised } from '../../../model/text/words';
import { ICONS } from '../../../ui/icons';
import { type Action, choicesFor, type ListItem, type Row, toggleFor } from '../../../ui/panel';
import { authorRow } from '../../../ui/setting-rows';
import {
  GUEST_ROLES,
  type GuestRole,
  type HostOrder,
  type JoinCode,
  type Member,
  spacedCode,
} from '../protocol';
import { goToPerson } from './sharing';
import { colorOf, type Walkthrough } from './walkthrough';

export interface PeopleActions {
  notify(text: string, tone?: 'error'): void;
  download(fileName: string, bytes: Uint8Array<ArrayBuffer>): void;
  leave(): void;
  /** Comes back without the changes that the server has refused. */
  startAfresh(): void;
}

const roleChoices = GUEST_ROLES.map((role) => [role, capitalised(role)] as const);

/** What the People panel holds during a walkthrough. */
export class PeopleRows {
  private readonly chosen = signal('');
  private readonly linkRole = signal<GuestRole>('editor');
  /** With the token that it stands for. */
  private readonly code = signal<(JoinCode & { token: string }) | undefined>(undefined);
  /** The label of the action that waits for a second press. */
  private readonly confirming = signal('');

  constructor(
    private readonly walkthrough: Walkthrough,
    private readonly actions: PeopleActions,
  ) {}

  people(workspace: Workspace): Row[] {
    const { roster, isHost, isPresenting, live } = this.walkthrough;
    const members = roster.value?.members ?? [];
    const link = this.link;
    const chosen = members.find(({ id }) => id === this.chosen.value);
    const leading: Action[] = [
      { label: 'Gather', icon: ICONS.gather, run: () => live.tell({ type: 'gather' }) },
      toggleFor(isPresenting, { label: 'Present', icon: ICONS.present }),
    ];
    return [
      ...this.troubles(),
      ...(link ? [{ kind: 'link', label: 'Guest link', url: link } as const] : []),
      ...(isHost.value ? [{ kind: 'buttons', label: 'Lead', actions: leading } as const] : []),
      { kind: 'list', label: 'People', isTree: false, items: members.map((member) => this.itemFor(member)) },
      ...(chosen ? this.rowsAbout(chosen, workspace) : []),
    ];
  }

  /** How people get in, and for a guest how to get out. */
  invitation(workspace: Workspace): Row[] {
    const { hosting } = this.walkthrough.roster.value ?? {};
    const link = this.link;
    const code = this.code.value;
    const leave = { label: 'Leave', icon: ICONS.leave, run: () => this.actions.leave() };
    const own: Row[] = [{ kind: 'heading', text: 'You' }, authorRow(workspace)];
    if (!hosting || !link) return [...own, { kind: 'buttons', label: 'Walkthrough', actions: [leave] }];
    const token = hosting.links[this.linkRole.value];
    const newCode = async () => {
      const issued = await this.order({ type: 'code', role: this.linkRole.value });
      if (issued) this.code.value = { ...issued, token };
    };
    const until = code && new Date(code.expires).toLocaleTimeString([], { timeStyle: 'short' });
    const exports = hosting.exports.toReversed().map((name): ListItem => {
      const label = name.replace(/^\w+-\w+-/, '');
      const fetchIt = async () =>
        this.actions.download(label, await this.walkthrough.api.bytes(`exports/${encodeURIComponent(name)}`));
      return {
        key: name,
        label,
        icon: ICONS.export,
        actions: [],
        choose: () => void fetchIt().catch(this.fail),
      };
    });
    return [
      { kind: 'heading', text: 'Invite people' },
      { kind: 'menu', label: 'They join as', actions: choicesFor(this.linkRole, roleChoices) },
      ...(hosting.address && workspace.navigation.isImmersed.value
        ? []
        : [
            hosting.address
              ? ({ kind: 'picture', label: 'The guest link as a QR code', picture: qrCodeOf(link) } as const)
              : ({
                  kind: 'text',
                  isWarning: true,
                  text: 'Only this computer can join. For other devices, start Sitewalk with --lan.',
                } as const),
          ]),
      { kind: 'field', name: 'Address', value: new URL(link).origin },
      ...(code?.token === token
        ? [{ kind: 'field', name: 'Join code', value: `${spacedCode(code.code)}, until ${until}` } as const]
        : []),
      {
        kind: 'buttons',
        label: 'Ways in',
        actions: [
          { label: 'New join code', run: () => void newCode() },
          {
            label: 'Replace the link',
            run: () => void this.order({ type: 'replace-links' }, 'Earlier links and codes no longer work.'),
          },
        ],
      },
      ...(exports.length > 0
        ? ([
            { kind: 'heading', text: 'Exported in headsets' },
            { kind: 'list', label: 'Exported in headsets', isTree: false, items: exports },
          ] as const)
        : []),
      ...own,
      {
        kind: 'buttons',
        label: 'Walkthrough',
        actions: [leave, this.confirmed('End for everyone', () => this.end())],
      },
    ];
  }

  private get link(): string | undefined {
    const { roster, api, live } = this.walkthrough;
    const hosting = live.connection.value.name === 'ended' ? undefined : roster.value?.hosting;
    return hosting && `${hosting.address ?? api.base.href}#join=${hosting.links[this.linkRole.value]}`;
  }

  private troubles(): Row[] {
    const { live, review, stage } = this.walkthrough;
    const connection = live.connection.value;
    const refusal = review.refusal.value;
    const warning = (text: string): Row => ({ kind: 'text', isWarning: true, text });
    if (connection.name === 'ended')
      return [warning(`${capitalised(connection.cause)}. Save review, under Export, keeps what you see.`)];
    if (connection.name === 'offline')
      return [warning(`${capitalised(connection.cause)}. You can go on working while Sitewalk tries again.`)];
    if (!refusal?.isFinal) return stage.value ? [{ kind: 'text', text: 'The host is presenting.' }] : [];
    return [
      warning(`Your latest changes were refused: ${refusal.cause}. Save review, under Export, keeps them.`),
      {
        kind: 'buttons',
        label: 'Refused changes',
        actions: [this.confirmed('Go on without them', () => this.actions.startAfresh())],
      },
    ];
  }

  private itemFor(member: Member): ListItem {
    const { id, name, role, peers } = member;
    const isMe = id === this.walkthrough.me.value?.id;
    const following = this.walkthrough.presence.following.value;
    const state = isMe
      ? 'you'
      : peers.length === 0
        ? 'away'
        : following && peers.includes(following.peer)
          ? 'followed'
          : undefined;
    return {
      key: id,
      label: name,
      detail: state ? `${role}, ${state}` : role,
      icon: ICONS.swatch,
      swatch: colorOf(member),
      isSelected: id === this.chosen.value,
      isDimmed: peers.length === 0,
      actions: [],
      choose: () => void (this.chosen.value = id === this.chosen.value ? '' : id),
    };
  }

  private rowsAbout({ id: seat, name, role, peers }: Member, workspace: Workspace): Row[] {
    const { presence, me, isHost } = this.walkthrough;
    if (seat === me.value?.id) return [authorRow(workspace)];
    const peer = peers.at(-1);
    const { following } = presence;
    const unavailable = peer === undefined ? `${name} is away.` : undefined;
    const keepingUp = (label: string, how: NonNullable<typeof following.value>['how']): Action => {
      const isOn = following.value?.peer === peer && following.value?.how === how;
      return {
        label,
        isOn,
        unavailable,
        run: () => void (following.value = isOn ? undefined : { peer: peer!, how }),
      };
    };
    const meeting = [
      { label: 'Go to', unavailable, run: () => void goToPerson(this.walkthrough, workspace, peer) },
      keepingUp('Follow', 'beside'),
      ...(workspace.navigation.isImmersed.value ? [] : [keepingUp('Watch', 'through their eyes')]),
    ];
    const ruling: Row[] = [
      {
        kind: 'menu',
        label: 'Role',
        actions: choicesFor(
          { value: role },
          roleChoices,
          (to) => void this.order({ type: 'role', seat, role: to }),
        ),
      },
      {
        kind: 'buttons',
        label: `Decide about ${name}`,
        actions: [
          {
            ...this.confirmed('Make host', () => void this.order({ type: 'role', seat, role: 'host' })),
            unavailable,
          },
          this.confirmed(
            'Remove',
            () =>
              void this.order(
                { type: 'remove', seat },
                `${name} is removed. Replace the link to keep them out.`,
              ),
          ),
        ],
      },
    ];
    return [{ kind: 'buttons', label: `Meet ${name}`, actions: meeting }, ...(isHost.value ? ruling : [])];
  }

  /** For what cannot be undone. */
  private confirmed(label: string, run: () => void): Action {
    const asked = `${label} ${this.chosen.value}`;
    return this.confirming.value === asked
      ? {
          label: `${label}?`,
          icon: ICONS.warning,
          isOn: true,
          run: () => ((this.confirming.value = ''), run()),
        }
      : { label, run: () => void (this.confirming.value = asked) };
  }

  private end(): void {
    this.walkthrough.api.order({ type: 'end' }).then(() => this.actions.leave(), this.fail);
  }

  private async order(order: HostOrder, done?: string): Promise<JoinCode | null | void> {
    return this.walkthrough.api
      .order(order)
      .then((result) => (done && this.actions.notify(done), result), this.fail);
  }

  private readonly fail = (error: unknown): void =>
    this.actions.notify(`${capitalised(messageOf(error))}.`, 'error');
}

function qrCodeOf(text: string): Extract<Row, { kind: 'picture' }>['picture'] {
  const { data, size } = encode(text, { border: 3 });
  const path = data
    .flatMap((row, y) => row.flatMap((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : [])))
    .join('');
  const width = Math.round(1.5 * size);
  const left = -Math.round(size / 4);
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${8 * width}" height="${8 * size}" viewBox="${left} 0 ${width} ${size}" shape-rendering="crispEdges"><path fill="#fff" d="M${left} 0h${width}v${size}H${left}z"/><path d="${path}"/></svg>`;
  return { format: 'svg+xml', data: btoa(svg) };
}
