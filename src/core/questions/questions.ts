import { isDeepStrictEqual } from 'node:util';
import { StemmaError } from '../errors/stemma-error';
import type { Column } from '../metadata/column';
import type { Table } from '../metadata/table';
import { planned, sql, type Sql } from '../sql/sql';
import type { View } from '../sql/view';

/** A relation that `where` can test: it passes if some related record does. */
export interface RelationTest {
  description: string;
  target: Table;
  /** The roles that guard its field. A relation with roles of its own stays out of `where`. */
  roles: unknown[] | undefined;
  /** A query for the records one link from `id`, as the column `id`: `onward` from an owner, `back` to the owners. */
  onward(view: View, id: Sql): Sql;
  back(view: View, id: Sql): Sql;
  /** Whether it goes on over any number of links. */
  transitive: boolean;
}

/** One entry of the argument `sort`. */
export interface SortInput {
  field?: string | null;
  attribute?: string[] | null;
  descending?: boolean | null;
}

/** What may be asked of an entity's lists, as its declarations say. A part that is unset has no argument and no type. */
export interface Questions {
  /** The columns that can be tested, by their names in the input. */
  where?: Map<string, Column>;
  /** The columns to sort by and to total, by their enum values. The attributes are among them as `ATTRIBUTE`. */
  sort?: Map<string, Column>;
  stats?: Map<string, Column>;
  /** The order of the lists that have none of their own. */
  defaultSort?: { column: Column; descending: boolean }[];
  relations: Map<string, RelationTest>;
  /** The roles that guard the entity's records. */
  roles?: unknown[];
}

/** Stands for the attributes among the columns of `sort` and `stats`. No enum value can be spelled so. */
export const ATTRIBUTE = '(attribute)';

const known = new WeakMap<Table, Questions>();

export function questionsOf(table: Table): Questions {
  let questions = known.get(table);
  if (!questions) known.set(table, (questions = { relations: new Map() }));
  return questions;
}

/** The relations in a table's `where`: those that lead to records that have one too, and that no further role guards. */
export function testableRelations(table: Table): [string, RelationTest][] {
  const own = questionsOf(table);
  const isOpen = (roles: unknown[] | undefined): boolean => !roles || isDeepStrictEqual(roles, own.roles);
  return [...own.relations].filter(([, { target, roles }]) => {
    const other = questionsOf(target);
    return other.where && isOpen(roles) && isOpen(other.roles);
  });
}

/** The column that an entry of `sort`, or the arguments of `stats`, name. With a path, it is the attributes. */
export function chosenColumn(columns: Map<string, Column>, { field, attribute }: SortInput, what: string): Column {
  if ((field == null) === (attribute == null))
    throw new StemmaError('BAD_USER_INPUT', `${what} takes exactly one of \`field\` and \`attribute\`.`);
  return columns.get(field ?? ATTRIBUTE)!;
}

/** The JSON at a path of a jsonb column of `r`, or SQL's null. */
export function valueAt(column: Column, path: string[]): Sql {
  return path.length === 0 ? column.of('r') : sql`(r.${column.sql} #> ${planned(path, 'text[]')})`;
}

/** That JSON as a number, or null if it is none. */
export function numberIn(json: Sql): Sql {
  return sql`(case when jsonb_typeof(${json}) = 'number' then ${json}::numeric end)`;
}
