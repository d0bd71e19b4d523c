import { randomInt } from 'node:crypto';
import { readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { CODE_DIGITS, type JoinCode } from '../../features/collaboration';
import { parsed, Refusal } from '../http/http';
import { codeOf, makeFolder, namesIn, unlessMissing } from './disk';

const codeFile = z.object({ token: z.string(), expires: z.number() });
/** Wrong guesses in a minute. */
const FROM_ONE_ADDRESS = 5;
const FROM_ALL = 60;
const MINUTE = 60_000;

/** Short-lived numbers that stand for a link's token, and so end with that link too. */
export class JoinCodes {
  private readonly folder: string;
  private guesses: { address: string; time: number }[] = [];

  constructor(
    dataFolder: string,
    private readonly lifetime: number,
  ) {
    this.folder = join(dataFolder, 'codes');
  }

  async issue(token: string): Promise<JoinCode> {
    await makeFolder(this.folder);
    const code = String(randomInt(10 ** CODE_DIGITS)).padStart(CODE_DIGITS, '0');
    const expires = Date.now() + this.lifetime;
    try {
      await writeFile(join(this.folder, code), JSON.stringify({ token, expires }), {
        flag: 'wx',
        mode: 0o600,
      });
      return { code, expires };
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
      return this.issue(token);
    }
  }

  /** A guess counts before it is looked up, so that many at once get no further than one after another. */
  async redeem(code: string, address: string): Promise<string> {
    const guess = { address, time: Date.now() };
    const recent = (this.guesses = this.guesses.filter(({ time }) => time > guess.time - MINUTE));
    if (
      recent.length >= FROM_ALL ||
      recent.filter((other) => other.address === address).length >= FROM_ONE_ADDRESS
    )
      throw new Refusal(429, 'there were too many wrong codes. Wait a minute, or use the link');
    recent.push(guess);
    const token = await this.tokenFor(code);
    if (!token) throw new Refusal(403, 'that code is wrong or has expired. Ask the host for a new one');
    this.guesses = this.guesses.filter((other) => other !== guess);
    return token;
  }

  async sweep(): Promise<void> {
    for (const code of await namesIn(this.folder))
      if (!(await this.tokenFor(code))) await rm(join(this.folder, code), { force: true });
  }

  private async tokenFor(code: string): Promise<string | undefined> {
    if (code.length !== CODE_DIGITS || /\D/.test(code)) return undefined;
    const stored = parsed((await unlessMissing(readFile(join(this.folder, code), 'utf8'))) ?? '', codeFile);
    return stored && stored.expires > Date.now() ? stored.token : undefined;
  }
}
