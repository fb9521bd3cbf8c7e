import { LRUCache } from 'lru-cache';
import type { Catalog } from '../metadata/catalog';
import type { Table } from '../metadata/table';
import { recordedChangesOf } from './recorded-changes';

const NAME = /"((?:[^"]|"")*)"|[\w$]+/g;
const HISTORY_TABLES = ['stemma_change', 'stemma_commit', 'stemma_history_start'];

/**
 * The catalog's tables that one of Stemma's own statements names, or false if it also reads what history does not
 * describe. A word that only looks like a table's name costs a cache hit at worst.
 */
export function tablesIn(catalog: Catalog, statement: string): Table[] | false {
  const known = catalog.bind(
    tablesIn,
    () => new LRUCache<string, Table[] | false>({ maxSize: 2 ** 21, sizeCalculation: (_, text) => text.length }),
  );
  let tables = known.get(statement);
  if (tables === undefined) known.set(statement, (tables = findTables(catalog, statement)));
  return tables;
}

function findTables(catalog: Catalog, statement: string): Table[] | false {
  const names = new Set([...statement.matchAll(NAME)].map(([word, quoted]) => quoted?.replaceAll('""', '"') ?? word));
  const unrecorded = recordedChangesOf(catalog)?.unrecordedColumns() ?? [];
  if ([...HISTORY_TABLES, ...unrecorded.map(({ fieldName }) => fieldName)].some((name) => names.has(name)))
    return false;
  return catalog.all().filter(({ meta }) => names.has(meta.tableName));
}
