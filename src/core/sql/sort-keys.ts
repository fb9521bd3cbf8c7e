import { allOf, anyOf, hidden, join, raw, sql, type Sql } from './sql';

/** One of the values by which a list is ordered, and which its cursors hold. */
export interface SortKey {
  type: string;
  descending?: boolean;
  /** Missing values go last, in either direction. */
  nullable?: boolean;
  /** Turns a cursor's value into one that compares with the key. */
  fromCursor?(value: Sql): Sql;
}

/** A cursor's values as SQL. Null is a missing value. */
export type CursorValues = (Sql | null)[];

export function bindCursor(keys: SortKey[], values: (string | null)[]): CursorValues {
  return values.map((value, index) => {
    const { type, fromCursor } = keys[index];
    return value === null ? null : (fromCursor?.(hidden(value, type)) ?? hidden(value, type));
  });
}

/** An ORDER BY list for `values`, which have these keys. With `backward`, it is the exact reverse. */
export function orderBy(keys: SortKey[], values: Sql[], backward = false): Sql {
  return join(
    values.map((value, index) => {
      const { descending = false, nullable } = keys[index] ?? {};
      const ordered = descending !== backward ? sql`${value} desc` : value;
      return nullable ? sql`${ordered} nulls ${raw(backward ? 'first' : 'last')}` : ordered;
    }),
  );
}

/** A condition that the entry with `values` comes after or before a cursor. With `orAt`, the cursor's own entry passes. */
export function beyond(
  keys: SortKey[],
  values: Sql[],
  side: 'after' | 'before',
  cursor: CursorValues,
  orAt = false,
): Sql {
  const sign = ({ descending = false }: SortKey): string => ((side === 'after') !== descending ? '>' : '<');
  if (keys.every((key) => !key.nullable && sign(key) === sign(keys[0]))) {
    return sql`(${join(values)}) ${raw(sign(keys[0]) + (orAt ? '=' : ''))} (${join(cursor)})`;
  }
  // Rows compare in one direction only and know nothing of nulls, so this is spelled out key by key, from the last.
  const condition = keys.reduceRight(
    (rest, key, index): Sql => {
      const [value, mark] = [values[index], cursor[index]];
      if (mark === null)
        return side === 'after' ? sql`(${value} is null and ${rest})` : sql`(${value} is not null or ${rest})`;
      const isMissing = key.nullable && side === 'after' && sql`${value} is null`;
      return anyOf(sql`${value} ${raw(sign(key))} ${mark}`, isMissing, sql`(${value} = ${mark} and ${rest})`);
    },
    raw(String(orAt)),
  );
  // Saying this of the first key on its own lets an index start at the cursor.
  return allOf(!keys[0].nullable && sql`${values[0]} ${raw(sign(keys[0]))}= ${cursor[0]}`, condition);
}
