import type { Result, Row } from '../../database/statement';
import type { Owners } from '../batch';
import { CHARACTERS_PER_VALUE } from '../limits';
import type { Operation } from '../operation';
import { countValues, selectRecord, type ListSelection } from '../selection';
import { Parameters } from '../sql';
import { Table } from '../table';
import type { Connection, Edge, PageInfo } from '../types/connection';
import { encodeCursor } from './cursor';
import type { List } from './list';
import { forEachOwner, groupByOwner } from './owner-groups';
import { PageBuilder, type PageRequest, type PageSql } from './page-sql';
import type { Window } from './window';

export interface PageQuery {
  list: List;
  window: Window;
  selection: ListSelection;
}

/** Fetches one page for each owner, in one statement, and counts it against the operation's budget. */
export async function fetchPages(
  operation: Operation,
  query: PageQuery,
  owners: Owners,
): Promise<Connection<object>[]> {
  const { list, window, selection } = query;
  const { budget } = operation;
  const table = list.node instanceof Table ? list.node : undefined;
  const record = table && selectRecord(table, selection);
  const { values, repeats } = record ?? countValues(selection.nodeFields);
  const entryValues = Math.max(values + selection.edgeValues, 1);
  budget.spend(owners.total * selection.listValues);

  // One row more than the budget allows is enough to know that it is exceeded.
  const affordable = Math.floor(budget.remaining / entryValues) + 1;
  const request = pageRequest(query, record?.columns ?? [], affordable);
  const parameters = new Parameters();
  const view = await operation.view();
  const page = new PageBuilder(list, request, parameters, view).build();
  const mostRows = affordable + owners.ids.length;
  const statement = parameters.statement(
    forEachOwner(list, page.text, owners.ids, mostRows, parameters, view),
    owners.ids.length,
  );
  statement.maxCharacters = (budget.remaining + owners.ids.length) * CHARACTERS_PER_VALUE;
  const result = await operation.run(statement);
  if (result.truncated || result.rows.length >= mostRows) budget.spend(Infinity);

  const groups = groupByOwner(result.rows);
  const entriesOf = (rows: Row[]): Row[] => (rows[0][page.recordAt + 1] === null ? [] : rows);
  let cost = 0;
  for (const group of groups) {
    const entries = entriesOf(group.rows);
    const size = sizeOf(entries, Math.min(entries.length, window.size), entryValues, repeats);
    for (const owner of group.owners) cost += owners.weights[owner] * size;
  }
  budget.spend(cost);

  const readNode = table
    ? operation.identities.reader(table, request.columns, result.columns, page.recordAt + 1, operation.reusableEm)
    : (list.node as Exclude<List['node'], Table>)(result.columns, page.extrasAt + 1);
  const assemble = assembler(query, page, result, readNode);
  const filled = groups.map(({ rows }) => assemble(rows[0], entriesOf(rows)));
  if (table && record?.managed) await trackNodes(operation, table, filled);
  const connections = new Array<Connection<object>>(owners.ids.length).fill(assemble(undefined, []));
  groups.forEach((group, index) => group.owners.forEach((owner) => (connections[owner] = filled[index])));
  return connections;
}

function pageRequest(
  { list, window, selection }: PageQuery,
  columns: PageRequest['columns'],
  affordable: number,
): PageRequest {
  const { pageInfo, edges, nodeFields } = selection;
  const wantsRows = edges || nodeFields.length > 0 || pageInfo.size > 0;
  const looksAhead = pageInfo.has(window.backward ? 'hasPreviousPage' : 'hasNextPage');
  return {
    window,
    rows: wantsRows ? Math.min(window.size, affordable) + Number(looksAhead) : 0,
    columns,
    keys: edges || pageInfo.has('startCursor') || pageInfo.has('endCursor'),
    extras: edges || !(list.node instanceof Table),
    total: selection.totalCount,
    earlier: !!window.after && pageInfo.has('hasPreviousPage'),
    later: !!window.before && pageInfo.has('hasNextPage'),
  };
}

function sizeOf(rows: Row[], count: number, entryValues: number, repeats: number): number {
  let characters = 0;
  for (let index = 0; index < count; index++) {
    const row = rows[index];
    for (let column = 1; column < row.length; column++) characters += row[column]?.length ?? 0;
  }
  return count * entryValues + Math.floor((characters * repeats) / CHARACTERS_PER_VALUE);
}

/** Makes a function from one owner's rows to its connection. */
function assembler(
  { list, window, selection }: PageQuery,
  page: PageSql,
  result: Result,
  readNode: (row: Row) => object,
): (first: Row | undefined, rows: Row[]) => Connection<object> {
  const cursorOf = (row: Row): string => encodeCursor(window.cursorName, row.slice(page.keysAt + 1, page.extrasAt + 1));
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
    return { nodes, edges, pageInfo: pageInfo!, totalCount: summary ? Number(summary[1]) : 0 };
  };
}

async function trackNodes(operation: Operation, table: Table, connections: Connection<object>[]): Promise<void> {
  const tracked = await operation.track(
    table,
    connections.flatMap(({ nodes }) => nodes),
  );
  let next = 0;
  for (const connection of connections) {
    connection.nodes = connection.nodes.map(() => tracked[next++]);
    connection.edges.forEach((edge, index) => (edge.node = connection.nodes[index]));
  }
}
