import { quoted } from '../graph/errors';
import type { Problem } from '../graph/model';
import type { Operation } from '../graph/operation';
import { allOf } from '../graph/sql';
import type { Table } from '../graph/table';
import type { Column } from '../graph/column';
import { allLoops, countsAsParent } from './guards/hierarchy-rules';
import type { Shape } from './shape';
import { execute } from './writes/statements';

/** Of each kind. Past that, a report helps nobody. */
const MOST = 1000;

/** A rule, a query for the ids of the records that break it (an array in each row), and what to say of them. */
export type Rule = [rule: string, query: string, say: (records: string[]) => string];

export async function findProblems(operation: Operation, table: Table, rules: Rule[]): Promise<Problem[]> {
  const { key, name } = table.traits;
  const text = (column?: Column): string => (column ? `r.${column.sql}::text` : 'null');
  const problems: Problem[] = [];
  for (const [rule, query, say] of rules) {
    const rows = await execute(
      operation,
      () => `select (
      select json_agg(array[u.id, ${text(key)}, ${text(name)}] order by u.n) from unnest(broken.ids::text[]) with ordinality u(id, n)
      left join ${table.sql} r on r.${table.id.sql} = u.id::${table.id.type}) from (${query} limit ${MOST}) broken(ids)`,
    );
    const describe = ([id, itsKey, itsName]: (string | null)[]): string =>
      `${itsName === null ? table.name : quoted(itsName)} (${itsKey === null ? '' : `key ${quoted(itsKey)}, `}id ${table.publicId(id!)})`;
    for (const [json] of rows)
      problems.push({ rule, message: say((JSON.parse(json!) as (string | null)[][]).map(describe)) });
  }
  return problems;
}

export function missing(table: Table, id: string): string {
  return `not exists (select from ${table.sql} r where r.${table.id.sql} = ${id})`;
}

export function hierarchyRules(shape: Shape): Rule[] {
  const { name, link, node, position, maxParents, chain, inline, rootRows } = shape;
  const [parent, child] = [`l.${shape.parent.sql}`, `l.${shape.child.sql}`];
  const from = `from ${link.sql} l`;
  const rules: (Rule | false | undefined)[] = [
    ['no-loop', allLoops(shape, MOST), (loop) => `${name} has a loop: ${[...loop, loop[0]].join(' > ')}`],
    [
      'no-dangling-link',
      `select array[${parent}, ${child}] ${from} where ${allOf(`${parent} is not null`, `(${missing(node, parent)} or ${missing(node, child)})`)}`,
      ([above, below]) => `${name} links ${below} to ${above}, and one of them does not exist`,
    ],
    !inline && [
      'no-duplicate-link',
      `select array[${parent}, ${child}] ${from} where ${parent} is not null group by ${parent}, ${child} having count(*) > 1`,
      ([above, below]) => `${name} links ${below} to ${above} more than once`,
    ],
    maxParents && [
      'max-parents',
      `select array[${child}] ${from} where ${countsAsParent(shape)} group by ${child} having count(*) > ${maxParents.count}`,
      ([record]) => `${record} has more than ${maxParents.count} parents of the limited kind in ${name}`,
    ],
    chain && [
      'no-fork',
      `select array[${parent}] ${from} where ${parent} is not null group by ${parent} having count(*) > 1`,
      ([record]) => `${record} is followed by more than one record in ${name}`,
    ],
    position && [
      'distinct-positions',
      `select array_agg(${child}) ${from} group by ${parent}, l.${position.sql} having count(*) > 1 or l.${position.sql} is null`,
      (records) => `${records.join(', ')} lack distinct positions among their siblings in ${name}`,
    ],
    rootRows && [
      'root-row',
      `select array[coalesce(r.${node.id.sql}, ${child})] ${from} full join ${node.sql} r on r.${node.id.sql} = ${child} group by r.${node.id.sql}, ${child} ` +
        `having bool_or(${parent} is null) and (${child} is null or r.${node.id.sql} is null or count(*) > 1)`,
      ([record]) => `${record} must have either parents or one root row in ${name}`,
    ],
  ];
  return rules.filter((rule) => !!rule);
}

/** The triggers, indexes and constraints that `guards` creates, and that the database lacks or has switched off. */
export async function findMissingGuards(operation: Operation, guards: string[]): Promise<Problem[]> {
  // The name search index is optional, and only it is created from a string.
  const created =
    /^(?:create or replace trigger|create (?:unique )?index if not exists| {2}alter table .* add constraint) "([^"]+)"/gm;
  const names = [...guards.join('\n').matchAll(created)].map(([, name]) => name);
  const rows = await execute(
    operation,
    (bind) => `select unnest(${bind(names, 'text[]')})
    except select tgname from pg_trigger where tgenabled in ('O', 'A')
    except select relname from pg_class join pg_index on indexrelid = oid where indisvalid
    except select conname from pg_constraint order by 1`,
  );
  return rows.map(([name]) => ({ rule: 'guards-installed', message: `the guard ${name} is missing or switched off` }));
}
