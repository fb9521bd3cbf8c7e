import type { MikroORM } from '@mikro-orm/core';
import { clearWithHistory } from './clear-with-history';
import { hookSchemaGenerators } from './internals/schema-generator';

/**
 * Tells MikroORM's schema tools about the guards: a diff leaves them alone, and `clearDatabase()` also clears the
 * history of the rows that it removes. `guardsSql`, `createStemma` and `createServer` do this for the instance that
 * they are given. List it in your config for where none of them runs, as in the `mikro-orm` command.
 *
 * @example
 * ```ts
 * import { defineConfig } from '@mikro-orm/postgresql';
 * import { StemmaExtension } from 'stemma-graphql';
 *
 * export default defineConfig({ dbName: 'app', entities: [Employee], extensions: [StemmaExtension] });
 * ```
 */
export class StemmaExtension {
  static register(orm: Pick<MikroORM, 'config'>): void {
    // The name alone decides, so this needs no declarations and holds for the guards of every release.
    hookSchemaGenerators(orm.config, { isForeign: (name) => name.startsWith('stemma_'), clear: clearWithHistory });
  }
}
