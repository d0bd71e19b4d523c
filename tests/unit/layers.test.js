import { ESLint } from 'eslint';
import typescript from 'typescript-eslint';
import { expect, it } from 'vitest';

const eslint = new ESLint({ overrideConfig: [typescript.configs.disableTypeChecked] });

it.each([
  ['src/geometry/example.ts', "import '../model/model';"],
  ['src/ifc/write/example.ts', "void import('../../review/review');"],
  ['src/panels/example.ts', "import '@babylonjs/core/scene';"],
  ['src/interaction/example.ts', "import 'yjs';"],
  ['src/review/example.ts', 'document.close();'],
  ['src/desktop/example.ts', "import '../../xr/headset';"],
  ['xr/example.ts', "import '../src/desktop/viewport';"],
])('the linter keeps %s from %s', async (filePath, code) => {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual([expect.stringMatching(/^no-restricted-/)]);
});
