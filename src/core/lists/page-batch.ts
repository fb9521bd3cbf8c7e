import { CHARACTERS_PER_VALUE, type Result, type Row, type Statement } from '../../database/statement';
import { Table } from '../metadata/table';
import { VALUES_PER_RELATION } from '../operation/limits';
import type { Operation } from '../operation/operation';
import type { Sql } from '../sql/sql';
import type { View } from '../sql/view';
import { assembler } from './assemble-page';
import type { List } from './list';
import { forEachOwner, groupByOwner, isSingle, type OwnerGroup, type OwnerIds } from './owner-groups';
import { addPageFacts, factsOf } from './page-facts';
import { inForm, type PageQuery } from './page-query';
import { PageBuilder, type PageRequest, type PageSql } from './page-sql';
import { countValues, selectRecord, type RecordSelection } from './selection';

/** One page for each owner, in one statement: its SQL, its cost against the budget, and its connections. */
export class PageBatch {
  readonly sql: Sql;
  private readonly table: Table | undefined;
  private readonly record: RecordSelection | undefined;
  private readonly repeats: number;
  private readonly entryValues: number;
  private readonly page: PageSql;
  private readonly mostRows: number;
  private readonly rowLimit: number;
  private groups: OwnerGroup[] = [];
  private sent: Statement | undefined;

  constructor(
    private readonly operation: Operation,
    view: View,
    private readonly query: PageQuery,
    private readonly ids: OwnerIds,
  ) {
    const { list, selection } = query;
    const { remaining } = operation.budget;
    this.table = list.node instanceof Table ? list.node : undefined;
    this.record = this.table && selectRecord(this.table, selection);
    const { values, repeats } = this.record ?? countValues(selection.nodeFields);
    this.repeats = repeats;
    this.entryValues = Math.max(values + selection.edgeValues, 1);

    // Fetching one entry more than the budget allows is enough to know that it is exceeded. Each owner may also have a
    // row of totals with no entry. Where the owners are not known yet, the budget bounds how many there can be.
    const affordable = Math.floor(remaining / this.entryValues) + 1;
    this.mostRows = affordable + (Array.isArray(ids) ? ids.length : Math.ceil(remaining / VALUES_PER_RELATION));
    const request = pageRequest(query, this.record?.columns ?? [], affordable);
    this.rowLimit = request.rows;
    this.page = new PageBuilder(list, request, view).build(!!list.groupOf && !isSingle(list, ids));
    this.sql = forEachOwner(list, this.page, ids, this.mostRows, view);
  }

  get statement(): Statement {
    return this.statementOf(this.sql);
  }

  /** The statement of a query that gives this batch's rows. It drops rows past the budget as they arrive. */
  statementOf(query: Sql): Statement {
    const statement = query.statement(Array.isArray(this.ids) ? this.ids.length : 0);
    statement.maxValues = this.operation.budget.remaining + statement.batchSize!;
    statement.itemized = !!this.operation.footprint && !!factsOf(this.query);
    return (this.sent = statement);
  }

  /** Counts the result against the budget. `weights` say how often each owner stands in the response. */
  spend(result: Result, weights: number[]): void {
    const { budget } = this.operation;
    if (result.truncated || result.rows.length >= this.mostRows) budget.spend(Infinity);
    this.groups = groupByOwner(result.rows);
    let cost = weights.reduce((sum, weight) => sum + weight, 0) * this.query.selection.listValues;
    for (const group of this.groups) cost += weightOf(group, weights) * this.sizeOf(this.entriesOf(group));
    budget.spend(cost);
  }

  /** After `spend`: the record of each row, as the owners of the next level. A row of totals alone has no id. */
  entries(weights: number[]): { ids: (string | null)[]; weights: number[] } {
    const entries = { ids: [] as (string | null)[], weights: [] as number[] };
    for (const group of this.groups) {
      const weight = weightOf(group, weights);
      for (const row of group.rows) {
        const id = row[this.page.recordAt + 1];
        entries.ids.push(id);
        entries.weights.push(id === null ? 0 : weight);
      }
    }
    return entries;
  }

  /** After `spend`: the field's value for each owner. */
  async values(result: Result, ownerIds: (string | null)[]): Promise<unknown[]> {
    const { operation, query, table, record, page, groups } = this;
    if (this.sent!.itemized) this.itemize(ownerIds);
    const readNode = table
      ? operation.identities.reader(table, record!.columns, result.columns, page.recordAt + 1)
      : (query.list.node as Exclude<List['node'], Table>)(result.columns, page.extrasAt + 1);
    const assemble = assembler(query, page, result, readNode);
    const filled = groups.map((group) => assemble(group.rows[0], this.entriesOf(group)));
    if (table && record!.managed) {
      await operation.identities.load(
        table,
        filled.flatMap(({ nodes }) => nodes),
        false,
      );
    }
    const values = new Array<unknown>(ownerIds.length).fill(inForm(query.form, assemble(undefined, [])));
    groups.forEach((group, index) => {
      const value = inForm(query.form, filled[index]);
      for (const owner of group.owners) values[owner] = value;
    });
    return values;
  }

  private itemize(ownerIds: (string | null)[]): void {
    const { footprint } = this.operation;
    const pages = this.groups.map((group) => ({
      ids: this.entriesOf(group).map((row) => row[this.page.recordAt + 1]!),
      owners: group.owners.length,
    }));
    if (footprint && !addPageFacts(footprint, this.query, { ownerIds, pages, rowLimit: this.rowLimit }))
      footprint.addStatement(this.sent!.text, false);
  }

  private entriesOf({ rows }: OwnerGroup): Row[] {
    return rows[0][this.page.recordAt + 1] === null ? [] : rows;
  }

  private sizeOf(rows: Row[]): number {
    const count = Math.min(rows.length, this.query.window.size);
    let characters = 0;
    for (let index = 0; index < count; index++) {
      const row = rows[index];
      for (let column = 1; column < row.length; column++) characters += row[column]?.length ?? 0;
    }
    return count * this.entryValues + Math.floor((characters * this.repeats) / CHARACTERS_PER_VALUE);
  }
}

function weightOf({ owners }: OwnerGroup, weights: number[]): number {
  return owners.reduce((sum, owner) => sum + weights[owner], 0);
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
