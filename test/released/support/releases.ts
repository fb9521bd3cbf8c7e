import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { answerOf } from '../../../scripts/release/answers';
import { createTestDatabase } from '../../support/database';
import { queryOnce } from '../../support/query-once';

const FOLDER = join(__dirname, '..');

/** One for each folder that scripts/record-release.js has filled. */
export const releases = readdirSync(FOLDER)
  .filter((version) => existsSync(join(FOLDER, version, 'library-model.ts')))
  .map((version) => {
    const path = (name: string) => join(FOLDER, version, name);
    const text = (name: string) => readFileSync(path(name), 'utf8');
    return { version, path, text, json: (name: string): any[] => JSON.parse(text(name)) };
  });

export async function loadSqlDump(sql: string) {
  const database = await createTestDatabase({ migrated: false });
  // On a connection of its own, since the dump empties its session's search path.
  await queryOnce(database.url, sql);
  return database;
}

/** Sends each recorded operation in turn, and expects the recorded answer. */
export async function replay(steps: any[], request: (query: string, variables?: object) => Promise<any>) {
  expect(steps.length).toBeGreaterThan(0);
  for (const { query, variables, answer } of steps)
    expect({ query, variables, answer: answerOf(await request(query, variables)) }).toEqual({
      query,
      variables,
      answer,
    });
}
