import type { Result, Row, Statement } from '../../database/statement';
import { columnsReader, type DictionarySource } from '../lists/list';
import type { Catalog } from '../metadata/catalog';
import type { Class } from '../metadata/class';
import type { Column } from '../metadata/column';
import type { Operation } from '../operation/operation';
import { join, sql } from '../sql/sql';
import { View } from '../sql/view';

/**
 * Some properties of all the rows of a small table that seldom changes, such as the kinds of link.
 *
 * @example
 * ```ts
 * import { dictionary } from 'stemma-graphql';
 *
 * const staff = dictionary(Employee, ['id', 'name']);
 * const names = (await staff.read(stemma)).map(({ name }) => name);
 * ```
 */
export function dictionary<T extends object, Name extends keyof T & string>(
  entity: Class<T>,
  properties: Name[],
): Dictionary<Pick<T, Name>> {
  return new Dictionary(entity, properties);
}

/**
 * What `dictionary` returns.
 *
 * @example
 * ```ts
 * import { dictionary, type Dictionary } from 'stemma-graphql';
 *
 * const staff: Dictionary<{ name: string }> = dictionary(Employee, ['name']);
 * ```
 */
export class Dictionary<Term extends object> {
  /** @internal */
  constructor(
    /** @internal */
    readonly entity: Class,
    /** @internal */
    readonly properties: readonly string[],
  ) {}

  /** The rows that the caller may see, in the order of their primary key. An operation reads them once. */
  read(operation: Operation): Promise<readonly Readonly<Term>[]> {
    return readDictionary(operation, this) as Promise<Term[]>;
  }
}

/** @internal */
export function readDictionary(operation: Operation, source: DictionarySource): Promise<readonly object[]> {
  return operation.once(source, async () => {
    // The view must know the table's filters, even if no declaration has named it.
    operation.catalog.table(source.entity);
    const view = await operation.view();
    const result = await operation.run(dictionaryStatement(operation.catalog, source, view));
    return termsIn(operation.catalog, source, view, result);
  });
}

/** @internal */
export function dictionaryStatement(catalog: Catalog, source: DictionarySource, view: View): Statement {
  const table = catalog.table(source.entity);
  const list = (columns: Column[]): unknown => join(columns.map((column) => column.of('r')));
  return sql`
    select ${list(columnsOf(catalog, source))} from ${view.from(table)} r order by ${list(table.primary)}`.statement();
}

interface Reading {
  rows: Row[];
  terms: readonly object[];
}

/** Only callers who see every row share a reading, so that one tenant's rows never reach another's statements. */
function sharedReading(catalog: Catalog, source: DictionarySource, view: View): { last?: Reading } {
  return view === View.unrestricted ? catalog.bind(source, () => ({})) : {};
}

/** The terms as some operation last read them. They may have changed since. @internal */
export function lastTerms(catalog: Catalog, source: DictionarySource, view: View): readonly object[] | undefined {
  return sharedReading(catalog, source, view).last?.terms;
}

/** The terms in the result of `dictionaryStatement`. While no row changes, they are the same array. @internal */
export function termsIn(catalog: Catalog, source: DictionarySource, view: View, result: Result): readonly object[] {
  const { rows, columns } = result;
  const shared = sharedReading(catalog, source, view);
  const isSame = (row: Row, index: number): boolean => row.every((text, column) => text === rows[index][column]);
  if (shared.last?.rows.length === rows.length && shared.last.rows.every(isSame)) return shared.last.terms;
  const read = columnsReader(columnsOf(catalog, source))(columns, 0);
  shared.last = { rows, terms: Object.freeze(rows.map((row) => Object.freeze(read(row)))) };
  return shared.last.terms;
}

function columnsOf(catalog: Catalog, { entity, properties }: DictionarySource): Column[] {
  return properties.map((name) => catalog.table(entity).column(name, 'dictionary'));
}
