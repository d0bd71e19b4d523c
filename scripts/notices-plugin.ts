import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Plugin } from 'vite';

interface Manifest {
  name: string;
  version: string;
  license?: string;
  homepage?: string;
  repository?: string | { url?: string };
}

/** Writes the licence of every package that ends up in the app, its workers and assets included. */
export function notices(): { collect: () => Plugin; emit: Plugin } {
  const folders = new Set<string>();
  const collect = (): Plugin => ({
    name: 'collect-notices',
    generateBundle(_options, bundle) {
      const ids = Object.values(bundle).flatMap((file) =>
        file.type === 'chunk' ? file.moduleIds : file.originalFileNames,
      );
      for (const id of ids) {
        const folder = /^(.*node_modules\/(?:@[^/]+\/)?[^/]+)\//.exec(id.replace('\0', ''))?.[1];
        if (folder) folders.add(resolve(folder));
      }
    },
  });
  const emit: Plugin = {
    name: 'emit-notices',
    enforce: 'post',
    generateBundle() {
      const source = [readFileSync('LICENSE', 'utf8'), ...[...folders].sort().map(noticeFor)].join(
        `\n${'-'.repeat(80)}\n\n`,
      );
      this.emitFile({ type: 'asset', fileName: 'NOTICES.txt', source });
    },
  };
  return { collect, emit };
}

function noticeFor(folder: string): string {
  const { name, version, license, homepage, repository } = JSON.parse(
    readFileSync(join(folder, 'package.json'), 'utf8'),
  ) as Manifest;
  const source = (typeof repository === 'string' ? repository : repository?.url) ?? homepage;
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|notice)/i.test(file))
    .map((file) => readFileSync(join(folder, file), 'utf8').trim());
  return `${[`${name} ${version}`, license && `Licence: ${license}`, source && `Source: ${source}`].filter(Boolean).join('\n')}\n\n${texts.join('\n\n')}\n`;
}
