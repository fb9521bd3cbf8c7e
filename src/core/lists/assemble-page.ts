import type { Result, Row } from '../../database/statement';
import { readStats, STATS } from '../questions/stats';
import type { Connection, Edge, PageInfo } from '../schema/connection';
import { encodeCursor } from './cursor';
import type { PageQuery } from './page-query';
import type { PageSql } from './page-sql';

/** Makes a function from one owner's rows to its connection. */
export function assembler(
  { list, window, selection, stats }: PageQuery,
  page: PageSql,
  result: Result,
  readNode: (row: Row) => object,
): (first: Row | undefined, rows: Row[]) => Connection<object> {
  const cursorOf = (row: Row): string =>
    encodeCursor(window.cursorName, row.slice(page.sortKeysAt + 1, page.extrasAt + 1));
  const readEdge = selection.edges ? list.edge?.(result.columns, page.extrasAt + 1) : undefined;
  const noEdges: Edge<object>[] = [];
  return (first, rows) => {
    const more = rows.length > window.size;
    if (more) rows.length = window.size;
    if (window.backward) rows.reverse();
    const nodes = rows.map(readNode);
    const edges = selection.edges
      ? rows.map((row, index) => ({ cursor: cursorOf(row), node: nodes[index], ...readEdge?.(row) }))
      : noEdges;
    const summary = page.summary ? first : undefined;
    let pageInfo: PageInfo | undefined;
    if (selection.pageInfo.size > 0) {
      pageInfo = {
        hasPreviousPage: (more && window.backward) || summary?.[2] === 't',
        hasNextPage: (more && !window.backward) || summary?.[3] === 't',
        startCursor: rows.length > 0 ? cursorOf(rows[0]) : null,
        endCursor: rows.length > 0 ? cursorOf(rows.at(-1)!) : null,
      };
    }
    const connection = { nodes, edges, pageInfo: pageInfo!, totalCount: summary ? Number(summary[1]) : 0 };
    if (!stats || !summary) return connection;
    const totals = [...stats.keys()].map((name, index) => [name, readStats(summary[4 + index]!)] as const);
    return { ...connection, [STATS]: new Map(totals) };
  };
}
