import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { renderUnicodeCompact } from 'uqr';
import { formatJoinCode, type JoinCode } from '../features/collaboration';
import { SAMPLE_LOCATION } from '../features/projects';
import { messageOf } from '../ifc/input-error';
import type { ModelFile, TerminalInvitation } from '../server/rooms/terminal-room';
import type { RunningServer } from '../server/server';
import type { ServerSettings } from '../server/settings';

/** A timer with a longer delay than this fires at once. */
const MAX_TIMER_DELAY = 2 ** 31 - 1;
const WHITE_ON_BLACK = '\x1b[97;40m';
const RESET_COLORS = '\x1b[0m';

/** Opens a walkthrough and returns the text that tells guests how to join. Later join codes are printed as they come. */
export async function inviteGuests(
  server: RunningServer,
  { appFolder, limits, log }: ServerSettings,
  modelPaths: readonly string[],
): Promise<string> {
  async function issueInvitation(): Promise<TerminalInvitation> {
    const files =
      modelPaths.length > 0 ? modelPaths.map((path) => ({ path })) : [await findSample(appFolder)];
    const invitation = await server.invite(files);
    setTimeout(printNewCode, Math.min(limits['code-minutes'], MAX_TIMER_DELAY));
    return invitation;
  }

  function printNewCode(): void {
    issueInvitation().then(
      (invitation) => process.stdout.write(joinCodeLine(invitation)),
      (error: unknown) => log(messageOf(error)),
    );
  }

  const invitation = await issueInvitation();
  const link = `${server.guestAddress}#join=${invitation.token}`;
  return [
    `\n${qrCodeOf(link)}\n\n`,
    `Guest link: ${link}\n`,
    `In a headset, go to: ${server.guestAddress}\n`,
    joinCodeLine(invitation),
  ].join('');
}

/** The build puts a hash into the sample's name. */
async function findSample(appFolder: string): Promise<ModelFile> {
  const folder = join(appFolder, 'assets');
  const names = await readdir(folder);
  const sampleName = names.find((name) => /^sample-.*\.ifc$/.test(name));
  if (!sampleName) throw new Error(`the sample model is missing from ${folder}`);
  return { path: join(folder, sampleName), fileName: 'sample.ifc', location: SAMPLE_LOCATION };
}

function joinCodeLine({ code, expires }: JoinCode): string {
  const until = new Date(expires).toLocaleTimeString('en-GB', { timeStyle: 'short' });
  return `Join code: ${formatJoinCode(code)} (until ${until})\n`;
}

/** The code is white on black whatever the terminal's own colours, since a camera may not read it inverted. */
function qrCodeOf(text: string): string {
  const picture = renderUnicodeCompact(text, { border: 2 });
  if (!process.stdout.isTTY) return picture;
  return picture.replace(/^.+$/gm, (line) => WHITE_ON_BLACK + line + RESET_COLORS);
}
