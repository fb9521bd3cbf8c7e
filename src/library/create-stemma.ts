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

export interface StemmaOptions {
  orm: MikroORM;
  declarations: Declaration[];
  limits?: Partial<Limits>;
  /** Connections for reads, which Stemma opens beside MikroORM's own. 10 by default. */
  poolSize?: number;
  /** Told of each statement that Stemma runs. */
  onStatement?: (statement: { sql: string; batchSize: number; rows: number; durationMs: number }) => void;
}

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

/** The parts that an Apollo Server of your own needs to serve declarations. */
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
