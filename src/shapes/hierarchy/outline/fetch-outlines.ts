import type { GraphQLResolveInfo } from 'graphql';
import { forEachOwner, groupByOwner } from '../../../core/lists/owner-groups';
import { selectConnection, selectRecord, subfields } from '../../../core/lists/selection';
import type { Owners } from '../../../core/loaders/field-loader';
import type { Operation } from '../../../core/operation/operation';
import type { Edge, PageInfo } from '../../../core/schema/connection';
import { CHARACTERS_PER_VALUE, type Row } from '../../../database/statement';
import { branchUnder, decodePlace, encodePlace, lostPlace, topBranch } from './outline-cursor';
import type { OutlineBranch, OutlinePlace } from './outline-cursor';
import type { OutlineRequest } from './outline-request';
import { OutlineSql } from './outline-sql';

/** The value of an outline field. Cursors that the query does not select are left empty. */
export interface OutlinePage {
  nodes: object[];
  edges: (Edge<object> & { depth: number; parentId: string | null })[];
  pageInfo: PageInfo;
}

/** Where the values stand in a row, after the number of its owner. */
const [DEPTH, ID, KEYS, PARENT_INDEX, TRAIL, RECORD] = [1, 2, 3, 4, 5, 6];

interface OutlineEntry {
  row: Row;
  branch: OutlineBranch;
}

/** Fetches a page of each owner's outline, in one statement. */
export async function fetchOutlines(
  operation: Operation,
  info: GraphQLResolveInfo,
  request: OutlineRequest,
  cursor: string | null | undefined,
  { ids, weights }: Owners,
): Promise<OutlinePage[]> {
  const { budget, identities } = operation;
  const { node } = request.shape;
  const after = cursor == null ? undefined : decodePlace(request, cursor);
  const selection = selectConnection(info);
  const record = selectRecord(node, selection);
  const entryValues = Math.max(record.values + selection.edgeValues, 1);

  // One entry more than the budget allows is enough to know that it is exceeded. Each owner may also have a row for
  // the cursor, and one that tells whether more follow.
  const affordable = Math.floor(budget.remaining / entryValues) + 1;
  const mostRows = affordable + 2 * ids.length;
  const view = await operation.view();
  const wanted = Math.min(request.size, affordable) + Number(selection.pageInfo.has('hasNextPage'));
  const page = new OutlineSql(request, view, wanted, after).page(record.columns);
  const batch = forEachOwner((request.roots ?? request.children).list, { sql: page }, ids, mostRows, view);
  const result = await operation.run({ ...batch.statement(ids.length), maxValues: budget.remaining + 2 * ids.length });
  if (result.truncated || result.rows.length >= mostRows) budget.spend(Infinity);

  const rowsByOwner = new Map(groupByOwner(result.rows).map(({ owners, rows }) => [owners[0], rows]));
  const readNode = identities.reader(node, record.columns, result.columns, RECORD);
  const edgeCursors = countEdgeCursors(info);
  const pages = ids.map((owner, index): OutlinePage => {
    const fetched = entriesOf(owner, rowsByOwner.get(index) ?? [], after);
    // On damaged data a link can lead to no record.
    const entries = fetched.slice(0, request.size).filter(({ row }) => row[RECORD] !== null);
    const spend = (values: number): void => budget.spend(weights[index] * values);
    const characters = entries.reduce((sum, { row }) => sum + row.slice(RECORD).join('').length, 0);
    spend(selection.listValues + entries.length * entryValues + textValues(characters * record.repeats));
    const cursorOf = (entry: OutlineEntry | undefined, times: number): string | null => {
      if (!entry || times === 0) return null;
      const text = encodePlace(request, entry.branch, entry.row[ID]!, entry.row[KEYS]!);
      spend(textValues(text.length * times));
      return text;
    };
    const nodes = entries.map(({ row }) => readNode(row));
    const edges = (selection.edges ? entries : []).map((entry, at) => {
      const { depth, parent } = entry.branch;
      const parentId = parent === null ? null : node.publicId(parent);
      return { cursor: cursorOf(entry, edgeCursors) ?? '', node: nodes[at], depth, parentId };
    });
    const pageInfo = {
      hasPreviousPage: !!after,
      hasNextPage: fetched.length > request.size,
      startCursor: cursorOf(entries[0], Number(selection.pageInfo.has('startCursor'))),
      endCursor: cursorOf(entries.at(-1), Number(selection.pageInfo.has('endCursor'))),
    };
    return { nodes, edges, pageInfo };
  });
  if (record.managed)
    await identities.load(
      node,
      pages.flatMap(({ nodes }) => nodes),
      false,
    );
  return pages;
}

const textValues = (characters: number): number => Math.floor(characters / CHARACTERS_PER_VALUE);

/** How often each edge's cursor stands in the response. */
function countEdgeCursors(info: GraphQLResolveInfo): number {
  const edges = subfields(info.fieldNodes, info).filter(({ name }) => name.value === 'edges');
  return edges.flatMap((field) => subfields([field], info)).filter(({ name }) => name.value === 'cursor').length;
}

/** Follows one owner's rows down and up, to learn what each stands under. Refuses a cursor whose path has changed. */
function entriesOf(owner: string, rows: Row[], after: OutlinePlace | undefined): OutlineEntry[] {
  const branches = [topBranch(owner)];
  if (after) {
    for (const [id, keys, parentIndex] of JSON.parse(rows[0][TRAIL]!) as [string, string | null, number][])
      branches.push(branchUnder(branches.at(-1)!, id, keys, parentIndex));
    if (branches[after.depth]?.fingerprint !== after.fingerprint) throw lostPlace();
  }
  const entries = rows.map((row, at) => {
    const depth = Number(row[DEPTH]);
    if (row[PARENT_INDEX] !== null) {
      const parent = rows[at - 1];
      branches[depth] = branchUnder(branches[depth - 1], parent[ID]!, parent[KEYS], Number(row[PARENT_INDEX]));
    }
    return { row, branch: branches[depth] };
  });
  return after ? entries.slice(1) : entries;
}
