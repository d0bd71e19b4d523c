import { dirname, relative, resolve, sep } from 'node:path';

const ROOT = resolve(import.meta.dirname, '../..');

/** These run anywhere. Each may import only those before it. */
const CORE = ['geometry', 'ifc', 'model', 'review', 'interaction', 'ui', 'formats'];
const UP_TO_API = [...CORE, 'registry', 'features', 'api'];
const PAGE = [...UP_TO_API, 'renderer', 'app'];

/** For each layer, the others that it may import. */
export const ALLOWED_IMPORTS = {
  ...Object.fromEntries(UP_TO_API.map((layer, index) => [layer, UP_TO_API.slice(0, index)])),
  renderer: CORE,
  app: [...UP_TO_API, 'renderer'],
  desktop: PAGE,
  xr: PAGE,
  server: UP_TO_API,
  cli: [...UP_TO_API, 'server'],
};

export const LAYERS_WITHOUT_DOM = [...UP_TO_API, 'server', 'cli'];

/** The types of the plain shapes that features hand to the renderer. */
const OVERLAY_TYPES = 'src/renderer/overlay/overlay';

const projectPath = (path) => relative(ROOT, path).replaceAll(sep, '/');
const layerOf = (path) => (path.startsWith('src/') ? path.split('/')[1] : path.split('/')[0]);
const featureOf = (path) => /^src\/features\/([^/.]+)/.exec(path)?.[1];

/** Interface code is what only the page needs: `src/ui`, and a feature's `ui` and `client` folders. */
const isInterface = (path) => /^src\/(ui|features\/[^/]+\/(ui|client))(\/|$)/.test(path);
const mustStayHeadless = (path) =>
  ['features', 'server', 'cli'].includes(layerOf(path)) && !isInterface(path);
const isFeatureEntry = (path) => /^src\/features\/[^/]+(\/(ui|ui\/editor|client))?$/.test(path);

function problemWith(from, to, { isTypeOnly, isDynamic }) {
  const layer = layerOf(from);
  const isOverlayType = isTypeOnly && to === OVERLAY_TYPES && ['registry', 'features'].includes(layer);
  const isAllowed = layerOf(to) === layer || ALLOWED_IMPORTS[layer]?.includes(layerOf(to)) !== false;
  if (!isAllowed && !isOverlayType) return `${layer} may not import ${layerOf(to)}.`;
  const isFromOutside = featureOf(to) !== undefined && featureOf(to) !== featureOf(from);
  if (isFromOutside && !isFeatureEntry(to) && from !== 'src/features/index.ts')
    return `Import ${featureOf(to)} through its index.ts.`;
  if (mustStayHeadless(from) && isInterface(to) && !isTypeOnly && !isDynamic)
    return 'The server and the CLI load this file, so it may not import interface code.';
  return undefined;
}

/** Keeps imports pointing down the layers, and features behind their index files. */
export const layers = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const from = projectPath(context.filename);
    function check(node) {
      const source = node.source?.value;
      if (typeof source !== 'string' || !source.startsWith('.')) return;
      const to = projectPath(resolve(dirname(context.filename), source));
      if (!/^(src|xr)\//.test(to)) return;
      const isTypeOnly = (node.importKind ?? node.exportKind) === 'type';
      const message = problemWith(from, to, { isTypeOnly, isDynamic: node.type === 'ImportExpression' });
      if (message) context.report({ node, message });
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    };
  },
};
