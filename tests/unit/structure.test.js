import { ESLint } from 'eslint';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path/posix';
import ts from 'typescript';
import typescript from 'typescript-eslint';
import { describe, expect, it } from 'vitest';

const MOST_FILES_IN_A_FOLDER = 20;

const SOURCE_FILES = ['src', 'xr'].flatMap((root) =>
  readdirSync(root, { recursive: true })
    .map((name) => `${root}/${name.replaceAll('\\', '/')}`)
    .filter((path) => /\.\w+$/.test(path)),
);
const CODE = new Map(
  SOURCE_FILES.filter((path) => /\.tsx?$/.test(path)).map((path) => [path, readFileSync(path, 'utf8')]),
);

function resolveImport(from, name) {
  const path = join(dirname(from), name);
  return [`${path}.ts`, `${path}.tsx`, `${path}/index.ts`].find((candidate) => CODE.has(candidate));
}

/** Every import between source files, those of types and the dynamic ones too. */
const IMPORTS = [...CODE].flatMap(([path, text]) =>
  ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName }) => [path, resolveImport(path, fileName)])
    .filter(([, target]) => target !== undefined),
);

function grouped(pairs) {
  const groups = new Map();
  for (const [key, value] of pairs) groups.set(key, [...(groups.get(key) ?? []), value]);
  return groups;
}

function circlesIn(edges) {
  const targets = grouped(edges);
  const finished = new Set();
  const circles = new Set();
  function visit(node, trail) {
    if (trail.includes(node)) circles.add([...trail.slice(trail.indexOf(node)), node].join(' -> '));
    if (trail.includes(node) || finished.has(node)) return;
    for (const target of targets.get(node) ?? []) visit(target, [...trail, node]);
    finished.add(node);
  }
  for (const node of targets.keys()) visit(node, []);
  return [...circles];
}

describe('the source', () => {
  it('has no import circles', () => {
    expect(
      circlesIn([
        ['a', 'b'],
        ['b', 'a'],
      ]),
    ).toEqual(['a -> b -> a']);
    expect(IMPORTS.length).toBeGreaterThan(CODE.size);
    expect(circlesIn(IMPORTS)).toEqual([]);
  });

  it('has no features that depend on each other in a circle', () => {
    const featureOf = (path) => /^src\/features\/([^/]+)\//.exec(path)?.[1];
    const edges = IMPORTS.map((pair) => pair.map(featureOf)).filter(
      ([from, to]) => from && to && from !== to,
    );
    expect(circlesIn(edges)).toEqual([]);
  });

  it('lists every feature', () => {
    const folders = readdirSync('src/features').filter((name) => existsSync(`src/features/${name}/`));
    const listed = IMPORTS.filter(([from]) => from === 'src/features/index.ts').map(([, to]) => to);
    expect(listed).toEqual(expect.arrayContaining(folders.map((name) => `src/features/${name}/feature.ts`)));
  });

  it(`has no folder of more than ${MOST_FILES_IN_A_FOLDER} files`, () => {
    const folders = grouped(SOURCE_FILES.map((path) => [dirname(path), path]));
    expect(
      [...folders].filter(([, files]) => files.length > MOST_FILES_IN_A_FOLDER).map(([name]) => name),
    ).toEqual([]);
  });

  it('has no two exported types of one name', () => {
    const declarations = [...CODE].flatMap(([path, text]) =>
      [...text.matchAll(/^export (?:abstract )?(?:class|interface|type) (\w+)/gm)].map(([, name]) => [
        name,
        path,
      ]),
    );
    expect([...grouped(declarations)].filter(([, paths]) => paths.length > 1)).toEqual([]);
  });
});

describe('the linter', () => {
  const withoutTypes = [
    typescript.configs.disableTypeChecked,
    { rules: { 'sitewalk/non-null-assertions': 'off' } },
  ];
  const eslint = new ESLint({ overrideConfig: withoutTypes });

  it.each([
    ['src/geometry/example.ts', "import '../model/model';", 'sitewalk/layers'],
    ['src/ifc/write/example.ts', "void import('../../review/review');", 'sitewalk/layers'],
    ['src/renderer/example.ts', "import '../features/markup';", 'sitewalk/layers'],
    ['src/features/tours/example.ts', "import '../views/record';", 'sitewalk/layers'],
    ['src/features/tours/example.ts', "import './ui/panel';", 'sitewalk/layers'],
    ['src/server/example.ts', "import '../features/tours/ui';", 'sitewalk/layers'],
    ['src/desktop/example.ts', "import '../../xr/headset';", 'sitewalk/layers'],
    ['xr/example.ts', "import '../src/desktop/viewport';", 'sitewalk/layers'],
    ['src/ui/example.ts', "import '@babylonjs/core/scene';", 'no-restricted-imports'],
    ['src/interaction/example.ts', "import 'yjs';", 'no-restricted-imports'],
    ['src/review/example.ts', 'document.close();', 'no-restricted-globals'],
    ['src/review/example.ts', 'export const [a, b] = [1, 2];', 'no-restricted-syntax'],
  ])('keeps %s from %s', async (filePath, code, rule) => {
    const [{ messages }] = await eslint.lintText(code, { filePath });
    expect(messages.map(({ ruleId }) => ruleId)).toEqual([rule]);
  });
});
