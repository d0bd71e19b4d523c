import type { Plugin } from 'vite';

/** Writes files.json, from which the app can copy itself. */
export const fileList: Plugin = {
  name: 'list-files',
  enforce: 'post',
  generateBundle(_options, bundle) {
    const names = [...Object.keys(bundle).filter((name) => name !== 'index.html'), 'files.json'];
    this.emitFile({ type: 'asset', fileName: 'files.json', source: JSON.stringify(names.sort()) });
  },
};
