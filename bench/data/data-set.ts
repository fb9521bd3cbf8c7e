import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Cluster, Database } from '../harness/cluster.ts';
import { projectRoot } from '../harness/processes.ts';
import { progress } from '../harness/report.ts';
import { runStemma } from '../harness/servers.ts';

export interface DataSet {
  name: string;
  fill(database: Database): Promise<unknown>;
}

export const emptySet: DataSet = { name: 'empty', fill: async () => {} };

/** Changes with the migrations, so that kept data is never used with newer ones. */
function migrationsHash(checkout: string): string {
  const entries = readdirSync(join(checkout, 'dist/migrations'), { recursive: true, withFileTypes: true });
  const hash = createHash('sha256');
  for (const entry of entries) if (entry.isFile()) hash.update(readFileSync(join(entry.parentPath, entry.name)));
  return hash.digest('hex').slice(0, 8);
}

/** A fresh copy of a data set, which is loaded the first time, with guards and history on. */
export async function copyOf(cluster: Cluster, { name: setName, fill }: DataSet, checkout?: string): Promise<Database> {
  const { sql } = cluster.admin;
  const name = checkout ? `${setName}_beside` : setName;
  const template = `${name}_${migrationsHash(checkout ?? projectRoot)}`;
  if ((await sql('select from pg_database where datname = $1', [template])).length === 0) {
    progress(`loading ${name}`);
    const outdated = await sql(`select datname from pg_database where datname ~ $1`, [`^(draft|${name}_[0-9a-f]{8})$`]);
    for (const { datname } of outdated) await sql(`drop database ${datname} with (force)`);
    await sql('create database draft');
    const draft = { ...cluster.database('draft'), checkout };
    await runStemma(draft, ['migrate']);
    await fill(draft);
    await draft.sql('vacuum (freeze, analyze)');
    await sql(`alter database draft rename to ${template}`);
  }
  await sql(`drop database if exists ${name} with (force)`);
  // Copying files ends in a checkpoint, which would otherwise come during a measurement.
  await sql(`create database ${name} template ${template} strategy file_copy`);
  return { ...cluster.database(name), checkout };
}
