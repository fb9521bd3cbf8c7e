import { quoted, StemmaError } from '../errors/stemma-error';
import type { Catalog } from '../metadata/catalog';
import type { Column } from '../metadata/column';
import type { Table } from '../metadata/table';
import { allOf, anyOf, raw, sql, TRUE, type Sql } from '../sql/sql';
import type { View } from '../sql/view';
import { reach, type Step } from '../sql/walk';
import { questionsOf, testableRelations, type RelationTest } from './questions';
import { searchSql, wordsOf } from './search';
import { valueTestSql, type ValueTest } from './value-tests';

/** The argument `where` or `through`, as the client gave it. */
export type WhereInput = Record<string, unknown>;

/** Each test, each word of a search, and each `and`, `or` and `not` counts as one. */
export const MOST_TESTS = 100;
/** Each of these can read a whole table. */
export const MOST_RELATION_TESTS = 10;

/** Where the conditions of one statement put the sets that they need. */
export class Sets {
  /** Common table expressions, without the words `with recursive`. */
  readonly ctes: Sql[] = [];

  constructor(readonly view: View) {}

  nextName(): string {
    return `set_${this.ctes.length}`;
  }
}

/** A `where` in SQL. */
export interface Condition {
  /** Whether the record `r` passes. */
  sql: Sql;
  /** A query for the ids of records among which are all that pass, where a relation's set has them anyway. */
  candidates?: Sql;
}

/** A `where` that has been checked. */
export interface Where {
  /** The search that every record must pass, by which a list without `sort` is ordered. */
  search?: string;
  /** Whether every record must have a piece of text in its name that is long enough for the index. */
  narrowsByName: boolean;
  condition(sets: Sets): Condition;
}

/** Checks a `where` against the limits. It is undefined where there is nothing to test. */
export function parseWhere(catalog: Catalog, table: Table, input: WhereInput | null | undefined): Where | undefined {
  return input ? new WhereParser(catalog).all(table, input) : undefined;
}

/** A condition that the record `id` passes. Unlike a join, it keeps the order of the rows that it tests. */
export function passesSql(table: Table, view: View, condition: Sql, id: Sql): Sql {
  return sql`(select true from ${view.from(table)} r where r.${table.id.sql} = ${id} and ${condition})`;
}

/** The FROM item `r` for the records that may pass, which are looked up one by one where the condition lists them. */
export function recordsFor(table: Table, view: View, candidates: Sql | undefined): Sql {
  if (!candidates) return sql`${view.from(table)} r`;
  return sql`(${candidates}) candidate
    cross join lateral (select * from ${view.from(table)} r where r.${table.id.sql} = candidate.id offset 0) r`;
}

const plain = (condition: Sql, facts: Partial<Where> = {}): Where => ({
  narrowsByName: false,
  ...facts,
  condition: () => ({ sql: condition }),
});

/** The trigram index finds texts of three characters or more. */
const isIndexable = (text: unknown): boolean => typeof text === 'string' && text.length >= 3;

class WhereParser {
  private tests = 0;
  private relations = 0;

  constructor(private readonly catalog: Catalog) {}

  all(table: Table, input: WhereInput): Where | undefined {
    return both(
      Object.entries(input).flatMap(([name, value]) => (value != null && this.one(table, name, value)) || []),
    );
  }

  private one(table: Table, name: string, value: unknown): Where | undefined {
    this.count(name === 'search' ? wordsOf(value as string).length : Array.isArray(value) ? value.length : 1);
    if (name === 'and') return both((value as WhereInput[]).flatMap((part) => this.all(table, part) ?? []));
    if (name === 'or' || name === 'not') {
      const parts = ([value].flat() as WhereInput[]).map((part) => this.all(table, part));
      const condition = (sets: Sets): Condition => {
        const some = anyOf(...parts.map((part) => part?.condition(sets).sql ?? TRUE));
        // A test of a missing value gives null, and its opposite must pass.
        return { sql: name === 'or' ? some : sql`${some} is not true` };
      };
      return { narrowsByName: false, condition };
    }
    if (name === 'search') {
      const [search, words] = [value as string, wordsOf(value as string)];
      return words.length > 0
        ? plain(searchSql(table, search), { search, narrowsByName: words.some(isIndexable) })
        : undefined;
    }
    const column = questionsOf(table).where?.get(name);
    return column
      ? columnTest(this.catalog, table, column, value as ValueTest)
      : this.relation(table, name, value as WhereInput);
  }

  private relation(table: Table, name: string, input: WhereInput): Where {
    const relation = new Map(testableRelations(table)).get(name);
    if (!relation)
      throw new StemmaError('BAD_USER_INPUT', `${table.type.name} records cannot be tested by ${quoted(name)}.`);
    if (++this.relations > MOST_RELATION_TESTS)
      throw new StemmaError('LIMIT_EXCEEDED', `A \`where\` may test ${MOST_RELATION_TESTS} relations at most.`);
    const related = this.all(relation.target, input);
    const id = table.id.of('r');
    return {
      narrowsByName: false,
      // Whether there is any related record at all is one look into an index, which is less than any set.
      condition: (sets) =>
        related
          ? relationSet(table, relation, related.condition(sets), sets)
          : { sql: sql`exists (${relation.onward(sets.view, id)} offset 0)` },
    };
  }

  private count(tests: number): void {
    if ((this.tests += tests) > MOST_TESTS)
      throw new StemmaError('LIMIT_EXCEEDED', `A \`where\` may hold ${MOST_TESTS} tests at most.`);
  }
}

export function columnTest(catalog: Catalog, table: Table, column: Column, test: ValueTest): Where {
  const narrowsByName = column === table.traits.name && [test.contains, test.startsWith].some(isIndexable);
  return plain(valueTestSql(catalog, table, column, test), { narrowsByName });
}

/** All of these must hold. */
export function both(parts: Where[]): Where | undefined {
  if (parts.length <= 1) return parts[0];
  return {
    search: parts.find(({ search }) => search !== undefined)?.search,
    narrowsByName: parts.some(({ narrowsByName }) => narrowsByName),
    condition: (sets) => {
      const conditions = parts.map((part) => part.condition(sets));
      return {
        sql: sql`(${allOf(...conditions.map((condition) => condition.sql))})`,
        candidates: conditions.find(({ candidates }) => candidates)?.candidates,
      };
    },
  };
}

/**
 * Finds the related records that pass, and goes back from them to their owners, once for the whole statement. The set is
 * kept as a JSON object, because PostgreSQL then searches it for each row. With IN it might read all of it each time.
 */
function relationSet(table: Table, relation: RelationTest, related: Condition, sets: Sets): Condition {
  const { view } = sets;
  const { target, transitive } = relation;
  const name = sets.nextName();
  const back: Step = (id) => relation.back(view, id);
  const owners = sql`
    select distinct step.id from (
      select r.${target.id.sql} as id from ${recordsFor(target, view, related.candidates)} where ${related.sql} offset 0
    ) related cross join lateral (${back(sql`related.id`)} offset 0) step`;
  sets.ctes.push(
    transitive ? reach(name, table.id.sqlType, owners, back) : sql`${raw(name)} as materialized (${owners})`,
    sql`${raw(name)}_map as materialized (select jsonb_object_agg(id, true) as ids from ${raw(name)})`,
  );
  return {
    sql: sql`jsonb_exists((select ids from ${raw(name)}_map), r.${table.id.sql}::text)`,
    candidates: sql`select id from ${raw(name)}`,
  };
}
