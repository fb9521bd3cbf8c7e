import { StemmaError } from '../errors/stemma-error';
import type { Column } from '../metadata/column';
import type { Table } from '../metadata/table';
import type { SortKey } from '../sql/sort-keys';
import { sql, type Sql } from '../sql/sql';
import { chosenColumn, numberIn, questionsOf, valueAt, type SortInput } from './questions';
import { searchRank } from './search';
import { sortable, textKey } from './text-sql';
import { isText } from './value-tests';

export const MOST_SORT_ENTRIES = 5;

/** An order by the records' own values. */
export interface Sort {
  /** Tells it from every other, so that cursors can be tied to it. */
  name: string;
  keys: RecordKey[];
}

/** A sort key that is worked out from the record `r`. */
export interface RecordKey extends SortKey {
  value: Sql;
  /** The column that it is made of, if it is no attribute. */
  column?: Column;
}

/** Checks the argument `sort`. It is undefined where the list keeps its own order. */
export function parseSort(table: Table, input: SortInput[] | null | undefined): Sort | undefined {
  if (!input?.length) return undefined;
  if (input.length > MOST_SORT_ENTRIES)
    throw new StemmaError('LIMIT_EXCEEDED', `\`sort\` may have ${MOST_SORT_ENTRIES} entries at most.`);
  const entries = input.map((entry) => ({
    column: chosenColumn(questionsOf(table).sort!, entry, 'An entry of `sort`'),
    path: entry.attribute ?? undefined,
    descending: !!entry.descending,
  }));
  return sortBy(table, entries);
}

export function sortBy(table: Table, entries: { column: Column; path?: string[]; descending: boolean }[]): Sort {
  const names = entries.map(({ column, path, descending }) => {
    const field = column === table.traits.name ? 'NAME' : column.name + (path ? JSON.stringify(path) : '');
    return `${field}_${descending ? 'DESC' : 'ASC'}`;
  });
  const keys = entries.flatMap(({ column, path, descending }) =>
    (path ? attributeKeys(valueAt(column, path)) : [columnKey(column)]).map((key) => ({ ...key, descending })),
  );
  return { name: names.join(' '), keys };
}

/** The best matches first. */
export function byRelevance(table: Table, search: string): Sort {
  return { name: 'SEARCH', keys: [{ value: searchRank(table, search), type: 'bigint' }] };
}

/** The keys that put records with equal values in the order of their age, or its reverse after a descending key. */
export function ageKeys(table: Table, { keys }: Sort): RecordKey[] {
  return table.primary.map((column) => ({ value: column.of('r'), type: column.type, descending: keys[0].descending }));
}

function textKeyOf(text: Sql, nullable: boolean): RecordKey {
  // The first release's cursors hold a name as it is, without the zeros before its numbers.
  return { value: textKey(text), type: 'text', nullable, fromCursor: (value) => sql`(select ${sortable(value)})` };
}

function columnKey(column: Column): RecordKey {
  const nullable = !!column.property.nullable;
  const value = column.of('r');
  return { column, ...(isText(column) ? textKeyOf(value, nullable) : { value, type: column.type, nullable }) };
}

/** Numbers come first and then texts, with true and false among them. Any other value counts as missing. */
function attributeKeys(json: Sql): RecordKey[] {
  const text = sql`(case when jsonb_typeof(${json}) in ('string', 'boolean') then ${json} #>> '{}' end)`;
  return [{ value: numberIn(json), type: 'numeric', nullable: true }, textKeyOf(text, true)];
}
