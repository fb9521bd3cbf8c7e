import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { migrateBuiltInModel } from '../../src/cli/migrate-built-in-model';
import { dumpDatabase } from '../../src/transfer/dump/dump-database';
import { restoreDatabase } from '../../src/transfer/dump/restore-database';
import { queryOnce } from './query-once';

/** Dumps a database. The function that it returns puts the database back to that, whoever is connected to it. */
export async function takeBackup(url: string) {
  let bytes: Buffer;
  await dumpDatabase(url, async (chunks) => void (bytes = await buffer(chunks)));
  return async () => {
    await queryOnce(url, 'drop schema public cascade; create schema public');
    await migrateBuiltInModel(url);
    await restoreDatabase(url, Readable.from([bytes]));
  };
}
