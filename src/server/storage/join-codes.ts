import { randomInt } from 'node:crypto';
import { readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { CODE_DIGITS, type JoinCode } from '../../features/collaboration';
import { MINUTE } from '../durations';
import { HttpError } from '../http-error';
import { parseJsonAs } from '../parse-json';
import { errorCodeOf, listFolder, makeFolder, PRIVATE_FILE_MODE, unlessMissing } from './disk';

/** The most wrong guesses in a minute from one address. */
const MAX_GUESSES_PER_ADDRESS = 5;
/** The most wrong guesses in a minute from all addresses together. */
const MAX_GUESSES = 60;

const codeFileSchema = z.object({ token: z.string(), expires: z.number() });

interface Guess {
  readonly address: string;
  readonly time: number;
}

/** A join code is a short-lived number that stands for a link's token, and so ends with that link too. */
export class JoinCodes {
  private readonly folder: string;
  private recentGuesses: Guess[] = [];

  /** @param lifetime in milliseconds */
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
      const content = JSON.stringify({ token, expires });
      await writeFile(join(this.folder, code), content, { flag: 'wx', mode: PRIVATE_FILE_MODE });
      return { code, expires };
    } catch (error) {
      if (errorCodeOf(error) !== 'EEXIST') throw error;
      return this.issue(token);
    }
  }

  /** Returns the token that a code stands for. */
  async redeem(code: string, clientAddress: string): Promise<string> {
    // A guess counts before it is looked up, so that many at once get no further than one after another.
    const guess = this.countGuess(clientAddress);
    const token = await this.tokenFor(code);
    if (!token) throw new HttpError(403, 'that code is wrong or has expired. Ask the host for a new one');
    this.recentGuesses = this.recentGuesses.filter((other) => other !== guess);
    return token;
  }

  async removeExpired(): Promise<void> {
    for (const code of await listFolder(this.folder)) {
      const token = await this.tokenFor(code);
      if (!token) await rm(join(this.folder, code), { force: true });
    }
  }

  /** Throws if there have been too many guesses in the last minute. */
  private countGuess(address: string): Guess {
    const guess = { address, time: Date.now() };
    this.recentGuesses = this.recentGuesses.filter(({ time }) => time > guess.time - MINUTE);
    const fromAddress = this.recentGuesses.filter((other) => other.address === address);
    if (this.recentGuesses.length >= MAX_GUESSES || fromAddress.length >= MAX_GUESSES_PER_ADDRESS) {
      throw new HttpError(429, 'there were too many wrong codes. Wait a minute, or use the link');
    }
    this.recentGuesses.push(guess);
    return guess;
  }

  private async tokenFor(code: string): Promise<string | undefined> {
    if (code.length !== CODE_DIGITS || /\D/.test(code)) return undefined;
    const text = await unlessMissing(readFile(join(this.folder, code), 'utf8'));
    const stored = parseJsonAs(text ?? '', codeFileSchema);
    return stored && stored.expires > Date.now() ? stored.token : undefined;
  }
}
