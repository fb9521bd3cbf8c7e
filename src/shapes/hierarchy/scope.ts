import type { Column } from '../../core/metadata/column';
import { allOf, join, literal, sql, type Sql } from '../../core/sql/sql';

// A scope, such as a tenant or a story, divides a hierarchy's records into groups that no link joins. It is some
// columns of the record, and null is a value like any other.

/** One scope: the text of each of its columns. */
export type ScopeValues = (string | null)[];

export function scopeOf(scope: Column[], alias: string): Sql[] {
  return scope.map((column) => column.of(alias));
}

/** A condition that the record `alias` has these values, spelt so that an index can serve it. Unset without a scope. */
export function hasScope(scope: Column[], alias: string, values: Sql[]): Sql | undefined {
  const conditions = scope.map((column, index) => {
    const [own, value] = [column.of(alias), values[index]];
    return column.property.nullable
      ? sql`(${own} = ${value} or ${own} is null and ${value} is null)`
      : sql`${own} = ${value}`;
  });
  return scope.length > 0 ? allOf(...conditions) : undefined;
}

/** A condition that the records called `a` and `b` are in one scope. */
export function sameScope(scope: Column[], a: string, b: string): Sql | undefined {
  return hasScope(scope, a, scopeOf(scope, b));
}

/** Like `hasScope`, for values that are known as the statement is built. */
export function inScope(scope: Column[], alias: string, values: ScopeValues): Sql | undefined {
  const conditions = scope.map((column, index) =>
    values[index] === null
      ? sql`${column.of(alias)} is null`
      : sql`${column.of(alias)} = ${column.value(values[index])}`,
  );
  return scope.length > 0 ? allOf(...conditions) : undefined;
}

/** The name of one scope's lock. Equal values have one hash however they are spelt, and the name gives none away. */
export function scopeLockName(prefix: string, values: Sql[]): Sql {
  return sql`${literal(`${prefix}:`)} || hash_record_extended(row(${join(values)}), 0)`;
}

/** The scope's properties, for a message. */
export function scopeNames(scope: Column[]): string {
  return scope.map(({ name }) => name).join(' and ');
}
