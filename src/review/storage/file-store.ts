/** A tree of files, whose paths are joined by slashes. The browser keeps one in IndexedDB, and the server on disk. */
export interface FileStore {
  /** Lists a folder's files and folders in the order of their names. A missing folder counts as empty. */
  list(folder: string): Promise<string[]>;
  read(path: string): Promise<Uint8Array | undefined>;
  /** When this resolves, the file is stored whole. Nobody ever reads a part of it. */
  write(path: string, bytes: Uint8Array): Promise<void>;
  /** Removes a file, or a folder with all that it holds. */
  remove(path: string): Promise<void>;
}

/** Gives text for a file's name that no other tab or process will choose. */
export function uniqueSuffix(): string {
  const [random = 0] = crypto.getRandomValues(new Uint32Array(1));
  return random.toString(16).padStart(8, '0');
}
