import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findProblems } from '../../scripts/examples/find-problems';

const root = realpathSync(mkdtempSync(join(tmpdir(), 'stemma-examples-')));
afterAll(() => rmSync(root, { recursive: true }));

const example = (...lines: string[]) => ['/**', '@example', '```ts', ...lines, '```'].join('\n * ') + '\n */';

test('the check of examples finds those that are missing, beside the point or wrong', () => {
  const files = {
    'package.json': JSON.stringify({ name: 'tiny', exports: { '.': { types: './index.d.ts' } } }),
    'assumed.ts': 'export declare class Box { size: number }',
    'private.d.ts': 'export declare const secret: 1;',
    'index.d.ts': `
      ${example(`import { good } from 'tiny';`, 'const box: Box = new Box();', 'good(box.size);')}
      export declare function good(size: number): void;
      /** No example. */
      export type Bare = string;
      ${example('new Box();')}
      export interface Unused {}
      ${example(`import { wrong } from 'tiny';`, '@wrong(new Box())', 'class Crate {}')}
      export declare function wrong(size: number): ClassDecorator;
      ${example(`import { secret as deep } from 'tiny/private';`)}
      export declare const deep: 1;`,
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(root, name), text);
  expect(findProblems(root, join(root, 'assumed.ts'))).toEqual([
    expect.stringContaining('Bare has no @example'),
    'No example of Unused uses it.',
    expect.stringMatching(/example of wrong: .*'Box' is not assignable/),
    expect.stringMatching(/example of deep: Cannot find module 'tiny\/private'/),
  ]);
});
