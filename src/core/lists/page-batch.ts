import { CHARACTERS_PER_VALUE, type Result, type Row } from '../../database/statement';
import { Table } from '../metadata/table';
import type { Operation } from '../operation/operation';
import { assembler } from './assemble-page';
import { groupByOwner, type OwnerGroup } from './owner-groups';
import { addPageFacts } from './page-facts';
import type { PagePlan } from './page-plan';
import { inForm } from './page-query';

/** The result of a plan's statement: one page for each owner, its cost against the budget, and its connections. */
export class PageBatch {
  private readonly groups: OwnerGroup[];

  /** Counts the result against the budget. `weights` say how often each owner stands in the response. */
  constructor(
    private readonly operation: Operation,
    private readonly plan: PagePlan,
    private readonly result: Result,
    private readonly owners: { ids: (string | null)[]; weights: number[] },
  ) {
    const { budget } = operation;
    const { weights } = owners;
    if (result.truncated || result.rows.length >= plan.mostRows) budget.spend(Infinity);
    this.groups = groupByOwner(result.rows);
    let cost = weights.reduce((sum, weight) => sum + weight, 0) * plan.query.selection.listValues;
    for (const group of this.groups) cost += weightOf(group, weights) * this.sizeOf(this.entriesOf(group));
    budget.spend(cost);
  }

  /** The record of each row, as the owners of the next level. A row of totals alone has no id. */
  entries(): { ids: (string | null)[]; weights: number[] } {
    const entries = { ids: [] as (string | null)[], weights: [] as number[] };
    for (const group of this.groups) {
      const weight = weightOf(group, this.owners.weights);
      for (const row of group.rows) {
        const id = this.idIn(row);
        entries.ids.push(id);
        entries.weights.push(id === null ? 0 : weight);
      }
    }
    return entries;
  }

  /** The field's value for each owner. It is a promise only where the records must be loaded whole. */
  values(): unknown[] | Promise<unknown[]> {
    const { operation, result, groups } = this;
    const { query, record, page, statement } = this.plan;
    const { node } = query.list;
    if (statement.itemized && operation.footprint) this.itemize();
    const readNode =
      node instanceof Table
        ? operation.identities.reader(node, record!.columns, result.columns, page.recordAt + 1)
        : node(result.columns, page.extrasAt + 1);
    const assemble = assembler(query, page, result, readNode);
    const filled = groups.map((group) => assemble(group.rows[0], this.entriesOf(group)));
    const values = new Array<unknown>(this.owners.ids.length).fill(inForm(query.form, assemble(undefined, [])));
    groups.forEach((group, index) => {
      const value = inForm(query.form, filled[index]);
      for (const owner of group.owners) values[owner] = value;
    });
    if (!record?.managed) return values;
    const records = filled.flatMap(({ nodes }) => nodes);
    return operation.identities.load(node as Table, records, false).then(() => values);
  }

  private itemize(): void {
    const footprint = this.operation.footprint!;
    const { query, rowLimit, statement } = this.plan;
    const pages = this.groups.map((group) => ({
      ids: this.entriesOf(group).map((row) => this.idIn(row)!),
      owners: group.owners.length,
    }));
    if (!addPageFacts(footprint, query, { ownerIds: this.owners.ids, pages, rowLimit }))
      footprint.addStatement(statement.text, false);
  }

  private idIn(row: Row): string | null {
    return row[this.plan.page.recordAt + 1];
  }

  private entriesOf({ rows }: OwnerGroup): Row[] {
    return this.idIn(rows[0]) === null ? [] : rows;
  }

  private sizeOf(rows: Row[]): number {
    const { query, entryValues, repeats } = this.plan;
    const count = Math.min(rows.length, query.window.size);
    let characters = 0;
    for (let index = 0; index < count; index++) {
      const row = rows[index];
      for (let column = 1; column < row.length; column++) characters += row[column]?.length ?? 0;
    }
    return count * entryValues + Math.floor((characters * repeats) / CHARACTERS_PER_VALUE);
  }
}

function weightOf({ owners }: OwnerGroup, weights: number[]): number {
  return owners.reduce((sum, owner) => sum + weights[owner], 0);
}
