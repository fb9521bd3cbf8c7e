import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Linter } from 'eslint';
import { parser } from 'typescript-eslint';
import stemma from '../../scripts/eslint-rules';

function lint(rule: string, cwd: string, file: string, text = readFileSync(join(cwd, file), 'utf8')) {
  const config = {
    files: ['**/*.ts'],
    languageOptions: { parser },
    plugins: { stemma },
    rules: { [`stemma/${rule}`]: 2 },
  };
  return new Linter({ cwd }).verify(text, config as never, join(cwd, file)).map(({ message }) => message);
}

test.each([
  `import { b } from './b';`,
  `import type { B } from './b.js';`,
  `export * from './b';`,
  `export type { B } from './b';`,
  `void import('./b');`,
  `type B = import('./b').B;`,
])('no-import-circle refuses %s when b leads back', (line) => {
  const folder = mkdtempSync(join(tmpdir(), 'stemma-lint-'));
  const files = { a: line, b: `import type { C } from './c';`, c: `import './a';`, outside: line };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, `${name}.ts`), text);
  const [inside, outside] = ['a.ts', 'outside.ts'].map((file) => lint('no-import-circle', folder, file));
  rmSync(folder, { recursive: true });
  expect([inside, outside]).toEqual([['This import closes a circle: b.ts > c.ts > a.ts.'], []]);
});

test('unique-file-name refuses a second file of one name', () => {
  const check = (file: string) => lint('unique-file-name', join(__dirname, '../..'), file, '');
  expect(check('src/server/operation.ts')).toEqual([expect.stringContaining('core/operation/operation.ts')]);
  expect([check('src/core/operation/operation.ts'), check('src/server/index.ts')]).toEqual([[], []]);
});
