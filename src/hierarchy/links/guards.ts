import { missing, type Rule } from '../checks';
import { constraint, index, objectName } from '../guards/ddl';
import { flagSql, type LinkEnd, type LinkShape } from './link-shape';

/** The ends in a fixed order where their order does not matter. */
function pair({ from, to, symmetric }: LinkShape, alias: string): string[] {
  const [a, b] = [alias + from.column.sql, alias + to.column.sql];
  if (symmetric === false) return [a, b];
  const sorted = (pick: string, own: string): string =>
    `(case when ${flagSql(symmetric, alias)} then ${pick}(${a}, ${b}) else ${own} end)`;
  return [sorted('least', a), sorted('greatest', b)];
}

/** Unique indexes and a check hold these rules, so no lock is needed. */
export function linkGuards(shape: LinkShape): string[] {
  const { table, from, to, symmetric, repeatable, uniquePer } = shape;
  const name = (...parts: (string | LinkEnd['column'])[]): string => objectName(table, ...parts);
  const isPlainPair = symmetric === false && repeatable === false && uniquePer.length === 0;
  const byEnd = (near: LinkEnd, far: LinkEnd): string[] => {
    const byFarEnd = index(
      table,
      name(near.column, far.column),
      `(${near.column.sql}, ${far.column.sql})`,
      isPlainPair && near === from,
    );
    if (table.primary.length > 1 || !table.type.name) return [byFarEnd];
    // A link that is a record is paged by its own key. The flags come along so that a walk reads the index alone.
    const included = [far.column, ...uniquePer, ...(typeof symmetric === 'boolean' ? [] : [symmetric])].map(
      ({ sql }) => sql,
    );
    const byAge = index(
      table,
      name(near.column, 'links'),
      `(${near.column.sql}, ${table.id.sql}) include (${included.join(', ')})`,
    );
    return near === from ? [byAge, byFarEnd] : [byAge];
  };
  const guards = [...byEnd(from, to), ...byEnd(to, from)];
  if (!isPlainPair && repeatable !== true) {
    const columns = [...pair(shape, ''), ...uniquePer.map(({ sql }) => sql)].join(', ');
    guards.push(
      index(
        table,
        name(from.column, 'once'),
        `(${columns}) nulls not distinct where not ${flagSql(repeatable, '')}`,
        true,
      ),
    );
  }
  if (from.table === to.table)
    guards.push(constraint(table, name(from.column, 'no_self_link'), `check (${from.column.sql} <> ${to.column.sql})`));
  return guards;
}

/** Rules whose offenders are named by the link's `from` end. */
export function linkRules(shape: LinkShape): Rule[] {
  const { name, table, from, to, repeatable, uniquePer } = shape;
  const [a, b] = [`link.${from.column.sql}`, `link.${to.column.sql}`];
  const links = `from ${table.sql} link`;
  const sameType = from.table === to.table;
  const ends = (first: string, second: string): string => (sameType ? `array[${first}, ${second}]` : `array[${first}]`);
  const sorted = pair(shape, 'link.');
  const group = [...sorted, ...uniquePer.map(({ sql }) => `link.${sql}`)].join(', ');
  const rules: Rule[] = [
    [
      'no-dangling-link',
      `select ${ends(a, b)} ${links} where ${missing(from.table, a)} or ${missing(to.table, b)}`,
      (records) => `a link of ${records.join(' and ')} in ${name} has an end that does not exist`,
    ],
    [
      'no-duplicate-link',
      `select ${ends(sorted[0], sorted[1])} ${links} where not ${flagSql(repeatable)} group by ${group} having count(*) > 1`,
      (records) => `${name} holds the same link of ${records.join(' and ')} more than once`,
    ],
  ];
  if (sameType)
    rules.push([
      'no-self-link',
      `select array[${a}] ${links} where ${a} = ${b}`,
      ([record]) => `${record} is linked to itself in ${name}`,
    ]);
  return rules;
}
