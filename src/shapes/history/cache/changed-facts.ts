import { factOf, tableFacts, type Fact } from '../../../core/footprint/facts';
import type { Catalog } from '../../../core/metadata/catalog';
import type { RowReader } from '../../../core/sql/row-reader';
import { hidden, literal, sql, type Sql } from '../../../core/sql/sql';
import { changedHierarchyFacts } from '../../hierarchy/hierarchy-facts';
import { shapesOf } from '../../hierarchy/shape';
import { rootRowsName, sourcesOf, type HistorySource } from '../history-source';

/** Of more changes than this, only the tables are read. */
const MOST_ITEMIZED = 1000;
/** More changes than this count as a change to everything. */
const MOST_READ = 200_000;

interface StoredChange {
  source: string;
  action: string;
  node: string;
  related_a: string | null;
  related_b: string | null;
}

/** The facts that changed between an earlier snapshot and the reader's, or undefined if they could be any. */
export async function readChangedFacts(
  catalog: Catalog,
  reader: RowReader,
  snapshot: string,
): Promise<Fact[] | undefined> {
  const changes = await reader.rows<StoredChange>(changesSince(catalog, snapshot, MOST_ITEMIZED));
  if (changes.length === MOST_ITEMIZED) return readChangedTables(catalog, reader, snapshot);
  if (changes.some(isMark)) return undefined;

  const facts = changes.flatMap((change) => {
    const source = sourceNamed(catalog, change.source);
    if (!source) return [];
    const { whole, members, unnamed, row } = tableFacts(source.table);
    if (!source.isOwnNode) return [whole, unnamed];
    const addsOrRemoves = change.action === 'CREATED' || change.action === 'DELETED';
    return [whole, factOf(idIn(change.node), row), ...(addsOrRemoves ? [members] : [])];
  });
  const ofHierarchies = shapesOf(catalog).map((shape) => {
    const links = changes.filter(({ source }) => sourceNamed(catalog, source)?.name === shape.name);
    const created = changes.filter(
      ({ action, node }) => action === 'CREATED' && node.startsWith(`${shape.node.name}:`),
    );
    return changedHierarchyFacts(reader, shape, {
      children: links.map(({ node }) => idIn(node)),
      parents: links.flatMap((link) => [link.related_a ?? [], link.related_b ?? []].flat().map(idIn)),
      created: created.map(({ node }) => idIn(node)),
    });
  });
  return [...facts, ...(await Promise.all(ofHierarchies)).flat()];
}

async function readChangedTables(catalog: Catalog, reader: RowReader, snapshot: string): Promise<Fact[] | undefined> {
  const rows = await reader.rows<{ source: string; count: string }>(sql`
    select source, count(*) from (${changesSince(catalog, snapshot, MOST_READ)}) h group by source`);
  if (rows.some(isMark) || rows.reduce((sum, { count }) => sum + Number(count), 0) === MOST_READ) return undefined;
  const tables = rows.flatMap(({ source }) => sourceNamed(catalog, source)?.table ?? []);
  return tables.map((table) => tableFacts(table).unknown);
}

/**
 * The changes of the transactions that had not ended in that snapshot. Rows that were copied from another cluster can
 * have any `xid`, so those beyond today's are left out, or they would count as new every time.
 */
function changesSince(catalog: Catalog, snapshot: string, limit: number): Sql {
  const earlier = hidden(snapshot, 'pg_snapshot');
  const changes = sql`select h.source, h.action, h.node, h.related_a, h.related_b from ${catalog.shared('stemma_change')} h`;
  return sql`
    ${changes} where h.xid >= pg_snapshot_xmax(${earlier}) and h.xid < (select pg_snapshot_xmax(pg_current_snapshot()))
    union all
    ${changes} where h.xid = any(array(select pg_snapshot_xip(${earlier})))
    limit ${literal(limit)}`;
}

/** Pruning leaves a change without a source, and so does a write that history cannot describe. */
function isMark({ source }: { source: string }): boolean {
  return source === '';
}

/** Undefined for the changes of another application that shares the history tables. */
function sourceNamed(catalog: Catalog, name: string): HistorySource | undefined {
  const byName = (): Map<string, HistorySource> =>
    new Map(
      [...sourcesOf(catalog).values()].flatMap((source) =>
        [source.name, rootRowsName(source)].map((key) => [key, source] as const),
      ),
    );
  return catalog.bind(sourceNamed, byName).get(name);
}

function idIn(plainId: string): string {
  return plainId.slice(plainId.indexOf(':') + 1);
}
