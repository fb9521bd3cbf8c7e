import type { Guard } from '../../core/engine/declaration';
import type { Column } from '../../core/metadata/column';
import { join, sql, type Sql } from '../../core/sql/sql';
import { missing, type Check } from '../shared/find-problems';
import { constraint, index, objectName } from '../shared/guard';
import { flagSql, type LinkShape } from './link-shape';

/** The two ends of the row `alias`, or of an index's row, in a fixed order where their order does not matter. */
function pair({ from, to, symmetric, mirrors }: LinkShape, alias?: string): Sql[] {
  const [a, b] = [from, to].map(({ column }) => (alias ? column.of(alias) : column.sql));
  if (symmetric === false || mirrors) return [a, b];
  const isSymmetric = flagSql(symmetric, alias);
  return [
    sql`(case when ${isSymmetric} then least(${a}, ${b}) else ${a} end)`,
    sql`(case when ${isSymmetric} then greatest(${a}, ${b}) else ${b} end)`,
  ];
}

/** Unique indexes and a check hold these rules, so no lock is needed. */
export function linkGuards(shape: LinkShape): Guard[] {
  const { table, from, to, symmetric, repeatable, uniquePer } = shape;
  const name = (...parts: (string | Column)[]): string => objectName(table, ...parts);
  const isPlainPair = (symmetric === false || !!shape.mirrors) && repeatable === false && uniquePer.length === 0;
  const byEnd = (near: Column, far: Column): Guard[] => {
    const byFarEnd = index(table, name(near, far), sql`(${near.sql}, ${far.sql})`, isPlainPair && near === from.column);
    if (table.primary.length > 1 || !table.type.name) return [byFarEnd];
    // A link that is a record is paged by its own key. The flags come along so that a walk reads the index alone.
    const included = [far, ...uniquePer, ...(typeof symmetric === 'boolean' ? [] : [symmetric])].map(
      (column) => column.sql,
    );
    const byAge = index(table, name(near, 'links'), sql`(${near.sql}, ${table.id.sql}) include (${join(included)})`);
    return near === from.column ? [byAge, byFarEnd] : [byAge];
  };
  const guards = [...byEnd(from.column, to.column), ...byEnd(to.column, from.column)];
  if (!isPlainPair && repeatable !== true) {
    const columns = join([...pair(shape), ...uniquePer.map((column) => column.sql)]);
    guards.push(
      index(
        table,
        name(from.column, 'once'),
        sql`(${columns}) nulls not distinct where not ${flagSql(repeatable)}`,
        true,
      ),
    );
  }
  if (from.table === to.table)
    guards.push(
      constraint(table, name(from.column, 'no_self_link'), sql`check (${from.column.sql} <> ${to.column.sql})`),
    );
  return guards;
}

/** What `stemma check` looks for in links. A breach is named by its `from` end, and by both within one type. */
export function linkChecks(shape: LinkShape): Check[] {
  const { name, table, from, to, repeatable, uniquePer } = shape;
  const [a, b] = [from.column.of('link'), to.column.of('link')];
  const sameType = from.table === to.table;
  const named = (ends: Sql[]): Sql => sql`array[${join(sameType ? ends : [ends[0]])}]`;
  const sorted = pair(shape, 'link');
  const checks: (Check | false)[] = [
    {
      rule: 'no-dangling-link',
      breaches: sql`select ${named([a, b])} from ${table.sql} link where ${missing(from.table, a)} or ${missing(to.table, b)}`,
      say: (records) => `a link of ${records.join(' and ')} in ${name} has an end that does not exist`,
    },
    {
      rule: 'no-duplicate-link',
      breaches: sql`
        select ${named(sorted)} from ${table.sql} link where not ${flagSql(repeatable, 'link')}
        group by ${join([...sorted, ...uniquePer.map((column) => column.of('link'))])} having count(*) > 1`,
      say: (records) => `${name} holds the same link of ${records.join(' and ')} more than once`,
    },
    sameType && {
      rule: 'no-self-link',
      breaches: sql`select array[${a}] from ${table.sql} link where ${a} = ${b}`,
      say: ([record]) => `${record} is linked to itself in ${name}`,
    },
  ];
  return checks.filter((check) => !!check);
}
