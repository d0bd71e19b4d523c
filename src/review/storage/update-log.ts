import { sha256 } from '@noble/hashes/sha2';
import { bytesToHex } from '@noble/hashes/utils';
import { decodeAny, encodeAny } from 'lib0/buffer';
import { InputError } from '../../ifc/input-error';
import type { ReviewStore } from './autosave';
import { type FileStore, uniqueSuffix } from './file-store';
import {
  joinSavedUpdates,
  parseSavedUpdate,
  refuseNewerFormat,
  type SavedUpdate,
  withoutGarbage,
} from './saved-update';

const MOST_FILES = 200;
const MOST_RESTORE_POINTS = 30;
const TIME_DIGITS = 13;

/** A file's name is its time, its review format, a random part and its checksum. */
const FILE_NAME = /^(\d{13})-(\d+)-[0-9a-f]+-([0-9a-f]{12})$/;

interface LogFile {
  readonly name: string;
  /** It is undefined if the file is damaged. */
  readonly bytes: Uint8Array | undefined;
}

const timeOf = (name: string) => Number(name.slice(0, TIME_DIGITS));
const checksumOf = (bytes: Uint8Array) => bytesToHex(sha256(bytes)).slice(0, 12);
const decode = (bytes: Uint8Array) => decodeAny(bytes) as SavedUpdate;
const startOfToday = () => new Date().setHours(0, 0, 0, 0);

/**
 * A review as one file for each save, with a restore point for each day on which it changed. No file is ever changed,
 * and one is removed only after another holds its content, so tabs and processes share a log without locks.
 */
export class UpdateLog implements ReviewStore {
  /** The names of the files that have been read or appended through this object. */
  known = new Set<string>();
  /** The names of the files that could not be read. They are left where they are. */
  readonly damaged = new Set<string>();
  private readonly updates: string;
  private readonly points: string;

  constructor(
    private readonly files: FileStore,
    folder: string,
  ) {
    this.updates = `${folder}/updates`;
    this.points = `${folder}/restore-points`;
  }

  async read(): Promise<SavedUpdate[]> {
    const knownBefore = new Set(this.known);
    const { names, files } = await this.readFiles((name) => !knownBefore.has(name));
    const saved = files.flatMap(({ bytes }) => (bytes ? decode(bytes) : []));
    for (const { name, bytes } of files) {
      if (!bytes) this.damaged.add(name);
    }
    // A restore point holds all that came before it, so it makes up for a damaged file of that age.
    if (saved.length < files.length) saved.push(...(await this.readLatestRestorePoint()));
    const appendedMeanwhile = [...this.known].filter((name) => !knownBefore.has(name));
    this.known = new Set([...names, ...appendedMeanwhile]);
    return saved;
  }

  async append(saved: SavedUpdate, time = Date.now()): Promise<void> {
    this.known.add(await this.write(this.updates, saved, time));
  }

  /** Lists the log's files, oldest first. It throws if one is from a newer version. */
  names(): Promise<string[]> {
    return this.namesIn(this.updates);
  }

  /** In milliseconds since 1970. It is undefined if nothing has been saved. */
  async lastChange(): Promise<number | undefined> {
    const latest = (await this.names()).at(-1);
    return latest === undefined ? undefined : timeOf(latest);
  }

  /** Gives the time of the last change in each restore point, oldest first. */
  async restorePoints(): Promise<number[]> {
    return [...new Set((await this.namesIn(this.points)).map(timeOf))];
  }

  async readRestorePoint(time: number): Promise<SavedUpdate> {
    const name = (await this.namesIn(this.points)).find((each) => timeOf(each) === time);
    const file = name === undefined ? undefined : await this.readFile(this.points, name);
    if (!file?.bytes) throw new InputError('that restore point is missing or damaged');
    return decode(file.bytes);
  }

  /** Makes a restore point of the review as it is now. */
  async addRestorePoint(): Promise<void> {
    const { names, files } = await this.readFiles(() => true);
    const dueTime = await this.dueRestorePoint(names);
    if (dueTime !== undefined) await this.writeRestorePoint(files, dueTime);
    const time = names.map(timeOf).at(-1);
    if (time !== undefined && !(await this.restorePoints()).includes(time))
      await this.writeRestorePoint(files, time);
  }

  /** Whether `compact` has work that is worth doing. */
  async needsCompacting(): Promise<boolean> {
    const names = await this.names();
    return names.length > MOST_FILES || (await this.dueRestorePoint(names)) !== undefined;
  }

  /** Makes a restore point if one is due, and then merges files. */
  async compact(): Promise<void> {
    const { names, files } = await this.readFiles(() => true);
    const pointTime = await this.dueRestorePoint(names);
    if (pointTime !== undefined) await this.writeRestorePoint(files, pointTime);

    const sound = files.flatMap(({ name, bytes }) => (bytes ? { name, bytes } : []));
    const [largest, ...others] = sound.toSorted((a, b) => b.bytes.length - a.bytes.length);
    if (!largest || others.length === 0) return;
    // The largest file is written again only when the rest have grown to its size, so the cost follows the changes.
    const isWhole = others.reduce((sum, { bytes }) => sum + bytes.length, 0) >= largest.bytes.length;
    const merged = isWhole ? sound : others;
    if (merged.length < 2) return;
    const joined = joinSavedUpdates(merged.map(({ bytes }) => parseSavedUpdate(decode(bytes))));
    const time = merged.reduce((latest, { name }) => Math.max(latest, timeOf(name)), 0);
    await this.write(this.updates, isWhole ? withoutGarbage(joined) : joined, time);
    for (const { name } of merged) await this.files.remove(`${this.updates}/${name}`);
  }

  /** Gives the time of the last change before today, unless a restore point holds that already. */
  private async dueRestorePoint(names: readonly string[]): Promise<number | undefined> {
    const today = startOfToday();
    const time = names.map(timeOf).findLast((each) => each < today);
    if (time === undefined) return undefined;
    const latestPoint = (await this.restorePoints()).at(-1) ?? -1;
    return time > latestPoint ? time : undefined;
  }

  private async writeRestorePoint(files: readonly LogFile[], time: number): Promise<void> {
    const earlier = files.filter(({ name }) => timeOf(name) <= time);
    const saved = earlier.flatMap(({ bytes }) => (bytes ? decode(bytes) : []));
    if (saved.length < earlier.length) saved.push(...(await this.readLatestRestorePoint()));
    await this.write(this.points, withoutGarbage(joinSavedUpdates(saved.map(parseSavedUpdate))), time);
    const oldestKept = (await this.restorePoints()).at(-MOST_RESTORE_POINTS) ?? 0;
    for (const name of await this.namesIn(this.points)) {
      if (timeOf(name) < oldestKept) await this.files.remove(`${this.points}/${name}`);
    }
  }

  private async readLatestRestorePoint(): Promise<SavedUpdate[]> {
    for (const name of (await this.namesIn(this.points)).reverse()) {
      const file = await this.readFile(this.points, name);
      if (file?.bytes) return [decode(file.bytes)];
    }
    return [];
  }

  private async namesIn(folder: string): Promise<string[]> {
    const names = (await this.files.list(folder)).filter((name) => FILE_NAME.test(name));
    for (const name of names) refuseNewerFormat(Number(FILE_NAME.exec(name)?.[2]));
    return names;
  }

  private async readFiles(
    isWanted: (name: string) => boolean,
  ): Promise<{ names: string[]; files: LogFile[] }> {
    let lastListing = '';
    for (;;) {
      const names = await this.names();
      const wanted = names.filter(isWanted);
      const read = await Promise.all(wanted.map((name) => this.readFile(this.updates, name)));
      // A file that has vanished was just merged into one that this listing lacks.
      const isSettled = !read.includes(undefined) || names.join() === lastListing;
      if (isSettled) return { names, files: wanted.map((name, i) => ({ name, bytes: read[i]?.bytes })) };
      lastListing = names.join();
    }
  }

  private async readFile(folder: string, name: string): Promise<LogFile | undefined> {
    const bytes = await this.files.read(`${folder}/${name}`);
    return bytes && { name, bytes: name.endsWith(checksumOf(bytes)) ? bytes : undefined };
  }

  private async write(folder: string, saved: SavedUpdate, time: number): Promise<string> {
    const bytes = encodeAny(saved);
    const stamp = String(Math.max(0, Math.floor(time))).padStart(TIME_DIGITS, '0');
    const name = `${stamp}-${saved.format}-${uniqueSuffix()}-${checksumOf(bytes)}`;
    await this.files.write(`${folder}/${name}`, bytes);
    return name;
  }
}
