import type { Command } from 'commander';

/** A runtime connects only when it is first used, and printing its schema does not use it. */
const UNUSED_URL = 'postgresql://localhost/unused';

export function addSchemaCommand(program: Command): void {
  program
    .command('schema')
    .description('print the GraphQL schema; needs no database')
    .action(async () => {
      const { printSchema } = await import('graphql');
      const { withRuntime } = await import('./with-runtime.js');
      console.log(await withRuntime(UNUSED_URL, {}, async (runtime) => printSchema(runtime.schema)));
    });
}
