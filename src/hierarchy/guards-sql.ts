import type { MikroORM } from '@mikro-orm/postgresql';
import { Catalog } from '../graph/catalog';
import type { Declaration } from '../graph/model';
import { SUPPORT } from './guards/support';
import { sourceMakers } from './history/source';
import { HISTORY_STORAGE } from './history/storage';

export function guardStatements(catalog: Catalog): string[] {
  const history = sourceMakers(catalog).length > 0 ? [HISTORY_STORAGE] : [];
  return [...SUPPORT, ...history, ...catalog.declarations.flatMap((declaration) => declaration.guards(catalog))];
}

/**
 * The indexes, constraints and triggers that make PostgreSQL hold these declarations' rules, as one script for a
 * migration. It is safe to run again, and it fails, naming the loop, if the data already holds one.
 */
export function guardsSql(orm: MikroORM, declarations: Declaration[]): string {
  return `${guardStatements(new Catalog(orm, declarations)).join('\n')}\n`;
}
