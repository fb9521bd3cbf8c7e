import type { Client } from 'pg';
import type { ImportOptions } from '../import-options';
import type { Report } from '../report';

/** What every step of loading is given. The client is inside the import's one transaction. */
export interface LoadContext {
  client: Client;
  options: ImportOptions;
  report: Report;
}

/** Takes write locks until the transaction ends. Imports also wait for each other, as they match keys before they write. */
export async function lock({ client, report }: LoadContext, hierarchies: string[]): Promise<void> {
  report.progress('Waiting for other writers');
  for (const name of ['import', ...hierarchies]) await client.query('select stemma_lock($1)', [name]);
  report.progress('Matching with the database');
}
