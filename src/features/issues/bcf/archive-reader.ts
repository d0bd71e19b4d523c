import { XmlNode } from './read-xml';
import { unzipBcf } from './unzip';

/** Finds the files of a BCF archive in any letter case and with either slash, and remembers which have been read. */
export class BcfArchiveReader {
  /** The folder that has the version file. Someone may have zipped that folder, and not what is in it. */
  readonly root: string;
  /** The keys here and in `readKeys` are paths in lower case. */
  private readonly files = new Map<string, { path: string; bytes: Uint8Array }>();
  private readonly readKeys = new Set<string>();

  constructor(zip: Uint8Array) {
    for (const [name, bytes] of unzipBcf(zip)) {
      const path = name.replaceAll('\\', '/').replace(/^\.?\//, '');
      this.files.set(path.toLowerCase(), { path, bytes });
    }
    const versionPath = this.paths.find((path) => /(^|\/)bcf\.version$/i.test(path));
    this.root = folderOf(versionPath ?? '');
  }

  get paths(): string[] {
    return [...this.files.values()].map(({ path }) => path);
  }

  get unreadPaths(): string[] {
    return this.paths.filter((path) => !this.readKeys.has(path.toLowerCase()));
  }

  /** @param folders where a relative name may start from, each with its closing slash */
  read(name: string | undefined, ...folders: string[]): Uint8Array | undefined {
    if (name === undefined) return undefined;
    const key = folders.map((folder) => normalisePath(folder + name)).find((path) => this.files.has(path));
    if (key === undefined) return undefined;
    this.readKeys.add(key);
    return this.files.get(key)?.bytes;
  }

  readXml(name: string | undefined, folder = this.root): XmlNode {
    const bytes = this.read(name, folder);
    return bytes ? XmlNode.parse(bytes, folder + name) : XmlNode.MISSING;
  }
}

/** Gives the folder with its closing slash, or an empty text at the top of the archive. */
export const folderOf = (path: string): string => path.replace(/[^/]*$/, '');

function normalisePath(path: string): string {
  const segments: string[] = [];
  for (const segment of path.toLowerCase().split(/[/\\]/)) {
    if (segment === '..') segments.pop();
    else if (segment && segment !== '.') segments.push(segment);
  }
  return segments.join('/');
}
