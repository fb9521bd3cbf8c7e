import type { EntityClass, MikroORM } from '@mikro-orm/postgresql';
import { Catalog } from '../metadata/catalog';
import type { Class } from '../metadata/class';
import { exposedReferences } from '../metadata/exposed-references';
import type { Table } from '../metadata/table';
import type { Operation } from '../operation/operation';
import type { Sql } from '../sql/sql';

/**
 * A broken invariant in the stored data.
 *
 * @example
 * ```ts
 * import { createStemma, type Problem } from 'stemma-graphql';
 *
 * const stemma = await createStemma({ orm, declarations: [reporting] });
 * const problems: Problem[] = await stemma.check();
 * for (const { rule, message } of problems) console.error(`${rule}: ${message}`);
 * ```
 */
export interface Problem {
  rule: string;
  message: string;
}

/** One statement of the script that makes the database hold a declaration's rules. @internal */
export interface Guard {
  sql: Sql;
  /** The trigger, index or constraint that it creates, if Stemma must not run without that. */
  required?: string;
  /** The triggers that it has switched on for writes that arrive by replication. */
  forReplicas?: string[];
}

/**
 * What `record`, `tree`, `graph`, `chain`, `links` and `changeFeed` return.
 *
 * @example
 * ```ts
 * import { guardsSql, type Declaration } from 'stemma-graphql';
 *
 * const declarations: Declaration[] = [employees, reporting];
 * const script = guardsSql(orm, declarations);
 * ```
 */
export abstract class Declaration {
  /** Makes the declaration's tables known and says what is wrong with it. @internal */
  abstract register(catalog: Catalog): void;
  /** The TypeGraphQL resolver classes of its fields. @internal */
  abstract resolvers(catalog: Catalog): Class[];
  /** The table that its guards are on, if it has any. @internal */
  abstract storedIn(catalog: Catalog): Table | undefined;
  /** @internal */
  abstract guards(catalog: Catalog): Guard[];
  /** @internal */
  abstract check(operation: Operation): Promise<Problem[]>;
}

/**
 * Everything that a server serves.
 *
 * @example
 * ```ts
 * import { createServer, type Model } from 'stemma-graphql';
 *
 * const staff: Model = { entities: [Employee], resolvers: [], declarations: [employees, reporting] };
 * await createServer({ databaseUrl, ...staff });
 * ```
 */
export interface Model {
  entities: EntityClass<object>[];
  resolvers: Class[];
  /** The resolver classes, and the functions given to declarations, that read nothing but the declared tables. @internal */
  ownResolvers?: object[];
  declarations: Declaration[];
  /** Checks of the model's own rules, beyond those of its declarations. */
  check?(operation: Operation): Promise<Problem[]>;
}

/** Binds declarations to the tables of one MikroORM instance, as a caller with this schema finds them. @internal */
export function catalogOf(orm: MikroORM, declarations: Declaration[], schema?: string): Catalog {
  const catalog = new Catalog(orm, schema);
  for (const declaration of declarations) declaration.register(catalog);
  // Generated fields lead to these tables too, so a view must know their filters.
  for (const table of catalog.all()) for (const { target } of exposedReferences(table)) catalog.table(target);
  return catalog;
}

/** The guards of the catalog's own tables. Those of a table with a fixed schema belong to the catalog without one. @internal */
export function guardsOf(catalog: Catalog, declarations: Declaration[]): Guard[] {
  const isOwn = (declaration: Declaration): boolean => declaration.storedIn(catalog)?.callerSchema === catalog.schema;
  return declarations.filter(isOwn).flatMap((declaration) => declaration.guards(catalog));
}
