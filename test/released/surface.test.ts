import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSchema } from 'graphql';
import { describeCommands, describeExports, describeHelp, describeModules } from '../../scripts/release/surface';
import * as server from '../../src';
import * as client from '../../src/client';
import { ROOT, runCli } from '../support/cli';
import { createDataFolder } from '../support/data-folder';
import { lostFacts, schemaBreaks } from './support/breaking-changes';
import { releases } from './support/releases';

const data = createDataFolder();
afterAll(() => data.remove());

describe('what a release offered is still there', () => {
  let schema: string, commands: string[], exported: string[];
  beforeAll(async () => {
    const running = Promise.all([runCli(['schema']), describeCommands(ROOT)]);
    exported = describeExports(ROOT);
    [{ stdout: schema }, commands] = await running;
    expect(await runCli(['migrate', '--data-dir', data.path])).toMatchObject({ code: 0 });
  });

  describe.each(releases)('$version', ({ text, json }) => {
    test('the schema', () => expect(schemaBreaks(text('built-in.graphql'), buildSchema(schema))).toEqual([]));

    test('commands, flags and settings', () => expect(lostFacts(json('commands.json'), commands)).toEqual([]));

    test('exports, their members and the error codes', () => {
      expect(lostFacts(json('exports.json'), exported)).toEqual([]);
      const values = json('exports.json').filter((fact) => fact.endsWith(' is a value'));
      const loaded = Object.entries({ '.': server, './client': client }).flatMap(([entry, module]) =>
        Object.keys(module).map((name) => `${entry} ${name} is a value`),
      );
      expect(lostFacts(values, loaded)).toEqual([]);
    });

    test("the embedded PostgreSQL's major version, which alone can open the release's data folders", () => {
      expect(readFileSync(join(data.path, 'postgres', 'PG_VERSION'), 'utf8')).toBe(text('PG_VERSION'));
    });
  });
});

describe('the checks tell a break from an addition', () => {
  test('in the schema', () => {
    const released = releases[0].text('built-in.graphql');
    const after = (from: string, to: string) => schemaBreaks(released, buildSchema(released.replace(from, to)));
    expect(after('depth: Int!', 'level: Int!')).toEqual(['Category.depth was removed.']);
    expect(after('depth: Int!', 'depth: Int')).toHaveLength(1);
    expect(after('depth: Int!', 'depth(from: ID!): Int!')).toHaveLength(1);
    expect(after('maxDepth: Int = 6', 'maxDepth: Int = 5')).toHaveLength(1);
    expect(after('depth: Int!', 'depth(from: ID): Int! @deprecated level: Int')).toEqual([]);
  });

  test('in a command', async () => {
    const { stdout: help } = await runCli(['import', '--help']);
    const after = (from: string | RegExp, to: string) =>
      lostFacts(describeHelp('import', help), describeHelp('import', help.replace(from, to)));
    expect(after(/^ {2}--strict/m, '  --harsh')).toEqual(['import --strict']);
    expect(after(/^ {2}--strict/m, '  --strict <level>')).toEqual(['import --strict']);
    expect(after('"gedcom"', '"ged"')).toEqual(['import --format gedcom']);
    expect(after('STEMMA_DATA_DIR', 'STEMMA_DIR')).toEqual(['import reads STEMMA_DATA_DIR']);
    expect(after('<file>', '<file> <more>')).toEqual(['import takes 2 arguments']);
    expect(after(/^ {2}--strict/m, '  --quiet  say less\n  -s, --strict')).toEqual([]);
  });

  test('in the exports', () => {
    const released = `declare class Tree { move(to: string): void }
      export { Tree };
      export type Code = 'A' | 'B';
      export interface Options { fields?: { parent?: string } }`;
    const edits = [
      ['', ''],
      ['export { Tree }', 'export type { Tree }', '. Tree is a value'],
      ['move(', 'private move(', '. Tree.move'],
      ['to: string', 'to: string, at: number', '. Tree.move takes 1 arguments'],
      [`'B'`, `'C'`, '. Code may be "B"'],
      ['Options', 'Settings', '. Options is a type'],
      ['parent?', 'parent', '. Options.fields.parent is optional'],
      ['to: string): void', 'to: string, at?: number): void; copy(): void'],
    ];
    const files = edits.map(([from, to], index) => {
      const file = join(data.parent, `${index}.d.ts`);
      writeFileSync(file, released.replace(from, to));
      return [index, file];
    });
    const facts = describeModules(Object.fromEntries(files));
    const factsOf = (index: number) =>
      facts.filter((fact) => fact.startsWith(`${index} `)).map((fact) => fact.replace(/^\d+/, '.'));
    edits.forEach(([, , lost], index) => expect(lostFacts(factsOf(0), factsOf(index))[0]).toBe(lost));
  });
});
