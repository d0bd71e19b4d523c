/** A `FileStore` in memory. `contents` has each file by its path. */
export function memoryFiles(contents = new Map()) {
  const pathsIn = (folder) => [...contents.keys()].filter((path) => path.startsWith(`${folder}/`));
  return {
    contents,
    async list(folder) {
      const names = pathsIn(folder).map((path) => path.slice(folder.length + 1).split('/')[0]);
      return [...new Set(names)].sort();
    },
    async read(path) {
      return contents.get(path);
    },
    async write(path, bytes) {
      contents.set(path, bytes);
    },
    async remove(path) {
      for (const each of [path, ...pathsIn(path)]) contents.delete(each);
    },
  };
}
