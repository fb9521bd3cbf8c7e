import type { MikroORM } from '@mikro-orm/postgresql';
import { catalogOf, guardsOf, type Declaration } from '../core/engine/declaration';
import { historyTableGuards } from '../shapes/history/history-guards';
import { sourceMakers } from '../shapes/history/history-source';
import { supportGuards } from '../shapes/shared/support-guards';
import { StemmaExtension } from './stemma-extension';

/**
 * The indexes, constraints and triggers that make PostgreSQL hold these declarations' rules, as one script for a
 * migration. It is safe to run again, and it fails, naming the loop, if the data already holds one. With `schema`, it
 * is for the tables that `em.fork({ schema })` uses.
 *
 * @example
 * ```ts
 * import { guardsSql } from 'stemma-graphql';
 *
 * // Paste the output into a migration.
 * console.log(guardsSql(orm, [employees, reporting]));
 * ```
 */
export function guardsSql(orm: MikroORM, declarations: Declaration[], { schema }: { schema?: string } = {}): string {
  StemmaExtension.register(orm);
  const catalog = catalogOf(orm, declarations, schema);
  const guards = [
    ...supportGuards(catalog),
    ...(sourceMakers(catalog).length > 0 ? historyTableGuards(catalog) : []),
    ...guardsOf(catalog, declarations),
  ];
  return guards.map((guard) => `${guard.sql.script()}\n`).join('');
}
