import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { Plugin } from 'vite';

const MANIFEST = {
  name: 'Sitewalk',
  description: 'Review IFC building models, on a desktop or in a VR headset',
  start_url: './',
  display: 'standalone',
  background_color: '#fbfbfa',
  theme_color: '#1f63e0',
  icons: [{ src: 'icon.svg', sizes: 'any', type: 'image/svg+xml' }],
};

/** Writes what makes the app work offline, and files.json, from which it can copy itself. */
export const offlineFiles: Plugin = {
  name: 'offline-files',
  enforce: 'post',
  transformIndexHtml: () => [
    { tag: 'link', attrs: { rel: 'manifest', href: './manifest.json' }, injectTo: 'head' },
  ],
  generateBundle(_options, bundle) {
    const emit = (fileName: string, source: string) => this.emitFile({ type: 'asset', fileName, source });
    const added = ['files.json', 'manifest.json', 'icon.svg'];
    const files = JSON.stringify(
      [...Object.keys(bundle).filter((name) => name !== 'index.html'), ...added].sort(),
    );
    const version = createHash('sha256').update(files).digest('hex').slice(0, 12);
    emit('files.json', files);
    emit('manifest.json', JSON.stringify(MANIFEST));
    emit('icon.svg', readFileSync('assets/icon.svg', 'utf8'));
    emit(
      'service-worker.js',
      `const FILES = ${files};\nconst VERSION = '${version}';\n${readFileSync('src/entries/service-worker.js', 'utf8')}`,
    );
  },
};

/** The library's types are one file that imports nothing, so it serves as their declaration. */
export const libraryTypes: Plugin = {
  name: 'library-types',
  generateBundle() {
    const emit = (fileName: string, source: string) => this.emitFile({ type: 'asset', fileName, source });
    emit(
      'library.d.ts',
      `${readFileSync('src/api/api.ts', 'utf8')}\nexport declare const openModel: OpenModel;\nexport {};\n`,
    );
    emit('viewer.d.ts', "export declare const mountViewer: import('./library.js').MountViewer;\n");
  },
};

/**
 * Nine tenths of web-ifc's script describe IFC's entities, which meshing never asks for. This leaves them out of the
 * mesher's worker.
 */
export const leanWebIfc = (): Plugin => {
  const LEAN = '\0web-ifc-for-meshing';
  return {
    name: 'lean-web-ifc',
    enforce: 'pre',
    resolveId: (id, importer) =>
      id === 'web-ifc' && importer?.endsWith('web-ifc-mesher.ts') ? LEAN : undefined,
    load(id) {
      if (id !== LEAN) return undefined;
      const script = readFileSync('node_modules/web-ifc/web-ifc-api.js', 'utf8');
      const from = script.lastIndexOf('// dist/ifc-schema.ts');
      const to = script.lastIndexOf('// dist/helpers/properties.ts');
      const end = script.lastIndexOf('\nexport {');
      const kept = script
        .slice(from, to)
        .match(/^(var [A-Z\d_]+ = \d+;|var SchemaNames = .*|SchemaNames\[.*)$/gm);
      if (Math.min(from, to, end) < 0 || !kept)
        throw new Error('web-ifc’s script has another layout now. See leanWebIfc.');
      return `${script.slice(0, from)}${kept.join('\n')}\n${script.slice(to, end)}\nexport { IfcAPI2 as IfcAPI };`;
    },
  };
};
