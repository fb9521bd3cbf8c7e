import { StemmaError } from '../errors/stemma-error';
import type { Catalog } from '../metadata/catalog';
import { fitsType, type Column } from '../metadata/column';
import type { Table } from '../metadata/table';
import { allOf, anyOf, hidden, planned, sql, type Sql } from '../sql/sql';
import { numberIn, questionsOf, valueAt } from './questions';
import { caseless, folded, likePattern, sortable } from './text-sql';

/** The kinds of test that a column can have. Each is an input type named `<Kind>Test`. */
export type TestKind = 'Id' | 'Text' | 'Number' | 'Boolean' | 'DateTime' | 'Date' | 'Attribute';

/** What a client gives for one column: operators with their values. */
export type ValueTest = Record<string, unknown>;

export const MOST_LISTED_VALUES = 1000;
const COMPARISONS: Record<string, Sql> = { eq: sql`=`, gt: sql`>`, gte: sql`>=`, lt: sql`<`, lte: sql`<=` };

export function isNumeric({ type, isReference }: Column): boolean {
  return !isReference && /^(bigint|numeric|real|double precision|float[48]?)$/.test(type);
}

export function isText({ type }: Column): boolean {
  return /^(text|citext|bpchar)$/.test(type);
}

/** The test that suits a column, if any does. */
export function testKindOf(column: Column): TestKind | undefined {
  const { type, property, isReference } = column;
  if (isReference || property.primary || type === 'uuid') return 'Id';
  if (isNumeric(column)) return 'Number';
  if (isText(column) || (property.enum && !property.array)) return 'Text';
  if (/^bool(ean)?$/.test(type)) return 'Boolean';
  if (/^timestamp[^[]*$/.test(type)) return 'DateTime';
  return type === 'date' ? 'Date' : /^jsonb?$/.test(type) ? 'Attribute' : undefined;
}

/** A condition that the column of `r` passes a test. It may be null where it does not. */
export function valueTestSql(catalog: Catalog, table: Table, column: Column, test: ValueTest): Sql {
  const { path, isNull, ...operators } = test;
  const kind = testKindOf(column)!;
  const value = kind === 'Attribute' ? attributeOf(column, path as string[]) : column.of('r');
  const conditions = Object.entries({ ...operators, isNull }).map(([operator, given]) => {
    if (given === undefined) return undefined;
    // Taking null for "no test" would turn a variable that happens to be null into a list of everything.
    if (given === null)
      throw new StemmaError(
        'BAD_USER_INPUT',
        `\`${operator}\` cannot be null. To find missing values, use \`isNull\`.`,
      );
    if (operator === 'in' && (given as unknown[]).length > MOST_LISTED_VALUES)
      throw new StemmaError('LIMIT_EXCEEDED', `\`in\` may list ${MOST_LISTED_VALUES} values at most.`);
    if (operator === 'isNull') {
      const missing = kind === 'Attribute' ? sql`coalesce(${value} = 'null', true)` : sql`(${value} is null)`;
      return given ? missing : sql`not ${missing}`;
    }
    if (kind === 'Attribute') return attributeTest(value, operator, given);
    if (kind === 'Id') return idTest(catalog, table, column, [given].flat() as string[]);
    if (operator === 'contains' || operator === 'startsWith')
      return textMatch(table, column, operator, given as string);
    return comparison(column, kind, operator, given);
  });
  return allOf(...conditions);
}

function attributeOf(column: Column, path: string[]): Sql {
  return column.type === 'jsonb' ? valueAt(column, path) : sql`${valueAt(column, path)}::jsonb`;
}

/** An id that no record could have matches none, as a look-up by it finds none. */
function idTest(catalog: Catalog, table: Table, column: Column, ids: string[]): Sql {
  const owner = column.isReference
    ? catalog.named(column.property.targetMeta!.className)
    : column.property.primary
      ? table
      : undefined;
  const parse = (id: string): string | undefined =>
    owner?.primary.length === 1 ? owner.parseId(id) : fitsType(column.type, id) ? id : undefined;
  return sql`r.${column.sql} = any(${column.values(ids.flatMap((id) => parse(id) ?? []))}::${column.sqlType}[])`;
}

function comparison(column: Column, kind: TestKind, operator: string, given: unknown): Sql {
  const values = [given].flat().map((value) => (value instanceof Date ? timeText(column, value) : value));
  // A whole number keeps the column's own type, so that its index serves.
  const isExact = kind !== 'Number' || column.type !== 'bigint' || values.every(Number.isSafeInteger);
  const type = kind === 'Text' ? 'text' : isExact ? column.type : 'numeric';
  const value = kind === 'Text' && column.type !== 'text' ? sql`r.${column.sql}::text` : column.of('r');
  if (operator === 'in') return sql`${value} = any(${planned(values, `${type}[]`)})`;
  const isUnique = operator === 'eq' && !!column.property.unique;
  return sql`${value} ${COMPARISONS[operator]} ${(isUnique ? hidden : planned)(values[0], type)}`;
}

/** A column without a time zone holds the clock time that MikroORM writes: UTC if so configured, or else local. */
function timeText(column: Column, time: Date): string {
  const hasZone = /tz|with time zone/.test(column.type) || column.isInUtc;
  return hasZone ? time.toISOString() : new Date(+time - time.getTimezoneOffset() * 60_000).toISOString();
}

function textMatch(table: Table, column: Column, operator: 'contains' | 'startsWith', given: string): Sql {
  const [value, text] = [sql`r.${column.sql}::text`, planned(given, 'text')];
  const where = operator === 'contains' ? 'anywhere' : 'start';
  // An entity without `where` has the first release's index on its name, which serves ILIKE alone.
  if (!questionsOf(table).where) return sql`${value} ilike ${likePattern(text, where)}`;
  const matches = sql`${caseless(value)} like ${likePattern(caseless(text), where)}`;
  if (column !== table.traits.name) return matches;
  return sql`(${folded(column.of('r'))} like ${likePattern(folded(text), where)} and ${matches})`;
}

function attributeTest(json: Sql, operator: string, given: unknown): Sql {
  const asJson = (value: unknown): Sql => planned(JSON.stringify(value), 'jsonb');
  const text = sql`(case when jsonb_typeof(${json}) = 'string' then ${json} #>> '{}' end)`;
  if (operator === 'eq') return sql`${json} = ${asJson(given)}`;
  if (operator === 'in')
    return sql`${json} = any(${planned(
      (given as unknown[]).map((value) => JSON.stringify(value)),
      'jsonb[]',
    )})`;
  if (operator === 'contains') {
    const hasPart =
      typeof given === 'string' &&
      sql`${caseless(text)} like ${likePattern(caseless(planned(given, 'text')), 'anywhere')}`;
    return anyOf(sql`${json} @> ${asJson(given)}`, hasPart);
  }
  if (typeof given === 'number') return sql`${numberIn(json)} ${COMPARISONS[operator]} ${planned(given, 'numeric')}`;
  if (typeof given === 'string')
    return sql`${sortable(text)} ${COMPARISONS[operator]} ${sortable(planned(given, 'text'))}`;
  throw new StemmaError('BAD_USER_INPUT', `\`${operator}\` compares with a number or a text.`);
}
