import type { Statement } from '../../database/statement';
import { Table } from '../metadata/table';
import { VALUES_PER_RELATION } from '../operation/limits';
import type { Sql } from '../sql/sql';
import type { View } from '../sql/view';
import { forEachOwner, isSingle, type OwnerIds } from './owner-groups';
import { factsOf } from './page-facts';
import type { PageQuery } from './page-query';
import { PageBuilder, type PageRequest, type PageSql } from './page-sql';
import { countValues, selectRecord, type RecordSelection } from './selection';

/** The statement for a batch of pages, and what is needed to read its result. It holds nothing of one operation. */
export interface PagePlan {
  query: PageQuery;
  /** It drops rows past the budget as they arrive. */
  statement: Statement;
  page: PageSql;
  /** Unset where the entries are no records. */
  record: RecordSelection | undefined;
  /** How many values an entry adds to the response, and how often its most repeated field stands there. */
  entryValues: number;
  repeats: number;
  /** The most rows of one page. */
  rowLimit: number;
  /** A result with this many rows is over the budget. */
  mostRows: number;
}

/** `remaining` is what is left of the budget. `wrap` may add to the query, but must give the same rows. */
export function planPages(
  query: PageQuery,
  ids: OwnerIds,
  view: View,
  remaining: number,
  wrap = (batch: Sql): Sql => batch,
): PagePlan {
  const { list, selection } = query;
  const record = list.node instanceof Table ? selectRecord(list.node, selection) : undefined;
  const { values, repeats } = record ?? countValues(selection.nodeFields);
  const entryValues = Math.max(values + selection.edgeValues, 1);

  // Fetching one entry more than the budget allows is enough to know that it is exceeded. Each owner may also have a
  // row of totals with no entry. Where the owners are not known yet, the budget bounds how many there can be.
  const affordable = Math.floor(remaining / entryValues) + 1;
  const mostRows = affordable + (Array.isArray(ids) ? ids.length : Math.ceil(remaining / VALUES_PER_RELATION));
  const request = pageRequest(query, record?.columns ?? [], affordable);
  const page = new PageBuilder(list, request, view).build(!!list.groupOf && !isSingle(list, ids));
  const statement = wrap(forEachOwner(list, page, ids, mostRows, view)).statement(Array.isArray(ids) ? ids.length : 0);
  statement.maxValues = remaining + statement.batchSize!;
  statement.itemized = !!factsOf(query);
  return { query, statement, page, record, entryValues, repeats, rowLimit: request.rows, mostRows };
}

/** Whether one row more than the page is fetched, to learn if the list goes on. */
export function looksAhead({ window, selection }: PageQuery): boolean {
  return selection.pageInfo.has(window.backward ? 'hasPreviousPage' : 'hasNextPage');
}

function pageRequest(query: PageQuery, columns: PageRequest['columns'], affordable: number): PageRequest {
  const { list, window, selection } = query;
  const { pageInfo, edges, nodeFields } = selection;
  const wantsRows = edges || nodeFields.length > 0 || pageInfo.size > 0;
  return {
    window,
    rows: wantsRows ? Math.min(window.size, affordable) + Number(looksAhead(query)) : 0,
    columns,
    sortKeys: edges || pageInfo.has('startCursor') || pageInfo.has('endCursor'),
    extras: edges || !(list.node instanceof Table),
    total: selection.totalCount,
    stats: query.stats ? [...query.stats.values()] : [],
    earlier: !!window.after && pageInfo.has('hasPreviousPage'),
    later: !!window.before && pageInfo.has('hasNextPage'),
  };
}
