import type { EntityManager, MikroORM } from '@mikro-orm/postgresql';
import type { BuildSchemaOptions } from 'type-graphql';
import type { Declaration, Problem } from '../core/engine/declaration';
import { Engine } from '../core/engine/engine';
import type { Class } from '../core/metadata/class';
import type { DatabaseSettings } from '../core/operation/caller';
import type { Limits } from '../core/operation/limits';
import type { StemmaContext } from '../core/operation/operation';
import { schemaOptions } from '../core/schema/build-schema';
import { apolloPlugin } from './apollo-plugin';
import { StemmaExtension } from './stemma-extension';

/**
 * The options of `createStemma`.
 *
 * @example
 * ```ts
 * import { createStemma, type StemmaOptions } from 'stemma-graphql';
 *
 * const options: StemmaOptions = {
 *   orm,
 *   declarations: [reporting],
 *   onStatement: ({ sql, durationMs }) => console.log(durationMs, sql),
 * };
 * const stemma = await createStemma(options);
 * ```
 */
export interface StemmaOptions {
  orm: MikroORM;
  declarations: Declaration[];
  limits?: Partial<Limits>;
  /** Connections for reads, which Stemma opens beside MikroORM's own. 10 by default. */
  poolSize?: number;
  /** Told of each statement that Stemma runs. */
  onStatement?: (statement: { sql: string; batchSize: number; rows: number; durationMs: number }) => void;
}

/**
 * What `createStemma` returns.
 *
 * @example
 * ```ts
 * import { createStemma, type Stemma } from 'stemma-graphql';
 *
 * const stemma: Stemma = await createStemma({ orm, declarations: [reporting] });
 * const removed = await stemma.pruneHistory(new Date('2030-01-01'));
 * await stemma.close();
 * ```
 */
export interface Stemma {
  /** Options for TypeGraphQL's `buildSchema`: your resolvers, and the declarations' beside them. */
  schemaOptions(resolvers?: Class[]): Pick<BuildSchemaOptions, 'resolvers' | 'directives' | 'orphanedTypes' | 'pubSub'>;
  /**
   * Spread this into each request's context. The filters, schema and open transaction of `em` hold for Stemma's fields,
   * and so do `databaseSettings`, such as a role for row-level security. `actor` is the author in history.
   */
  context(request?: { em?: EntityManager; actor?: string; databaseSettings?: DatabaseSettings }): StemmaContext;
  /** Gives each query one snapshot, renews loaders after each mutation field, and runs `@atomic`. */
  // Not typed as Apollo's plugin, whose ESM and CommonJS declarations do not match each other.
  plugin: object;
  /** Every broken invariant in the stored data. */
  check(options?: { schema?: string }): Promise<Problem[]>;
  /** Removes the history before a date, and says how many changes that was. */
  pruneHistory(before: Date, options?: { schema?: string }): Promise<number>;
  /** Closes Stemma's own connections, not MikroORM's. */
  close(): Promise<void>;
}

/**
 * The parts that an Apollo Server of your own needs to serve declarations.
 *
 * @example
 * ```ts
 * import { ApolloServer } from '@apollo/server';
 * import { startStandaloneServer } from '@apollo/server/standalone';
 * import { createStemma, type StemmaContext } from 'stemma-graphql';
 * import { buildSchema } from 'type-graphql';
 *
 * const stemma = await createStemma({ orm, declarations: [employees, reporting] });
 * const schema = await buildSchema(stemma.schemaOptions());
 * const apollo = new ApolloServer<StemmaContext>({ schema, plugins: [stemma.plugin] });
 * await startStandaloneServer(apollo, { context: async () => stemma.context({ em: orm.em.fork() }) });
 * ```
 */
export async function createStemma({ declarations, ...options }: StemmaOptions): Promise<Stemma> {
  StemmaExtension.register(options.orm);
  const engine = new Engine({ ...options, model: { entities: [], resolvers: [], declarations } });
  try {
    // Defines the fields, so that a wrong declaration fails here.
    schemaOptions(engine.catalog, { declarations, resolvers: [] });
    await engine.start(declarations);
  } catch (error) {
    await engine.close();
    throw error;
  }
  return {
    schemaOptions: (resolvers = []) => schemaOptions(engine.catalog, { declarations, resolvers }),
    context: (request = {}) => ({ stemma: engine.operation(request) }),
    plugin: apolloPlugin,
    check: ({ schema } = {}) => engine.check(schema),
    pruneHistory: (before, { schema } = {}) => engine.pruneHistory(before, schema),
    close: () => engine.close(),
  };
}
