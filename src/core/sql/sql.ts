import type { Statement } from '../../database/statement';
import { checkText } from '../errors/check-input';

// The one way to build SQL. A piece is always an `Sql`, and anything else that is put into one travels as a parameter,
// so a client's text cannot become SQL by accident.

/** A value with its own `$n`, which it keeps however often a statement mentions it. */
class Parameter {
  constructor(
    readonly value: unknown,
    /** Whether PostgreSQL should plan the statement anew for this value. */
    readonly planned: boolean,
  ) {}
}

/** What the pieces of one statement have gathered so far. */
interface Rendering {
  text: string;
  values: (string | null)[];
  numbers?: Map<Parameter, number>;
  planned: boolean;
}

/**
 * A piece of SQL whose values travel as parameters.
 *
 * @example
 * ```ts
 * import { sql, type Sql } from 'stemma-graphql';
 *
 * const reportsTo = (id: number): Sql => sql`manager_id = ${id}`;
 * await stemma.query(sql`select name from employee where ${reportsTo(7)}`);
 * ```
 */
export class Sql {
  /** @internal */
  constructor(
    private readonly texts: readonly string[],
    private readonly values: readonly unknown[],
  ) {}

  /** The statement that this piece spells. `batchSize` is how many records asked for it together. @internal */
  statement(batchSize = 1): Statement {
    const rendering: Rendering = { text: '', values: [], planned: false };
    this.render(rendering);
    return { text: rendering.text, values: rendering.values, batchSize, prepare: !rendering.planned };
  }

  /** The text of a piece that has no parameters, as a script needs it. @internal */
  script(): string {
    const { text, values } = this.statement();
    if (values!.length > 0) throw new Error(`A script cannot take parameters: ${text}`);
    return text;
  }

  private render(rendering: Rendering): void {
    const { texts, values } = this;
    rendering.text += texts[0];
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      if (value instanceof Sql) value.render(rendering);
      else if (value instanceof Parameter) rendering.text += `$${numberOf(value, rendering)}`;
      else rendering.text += `$${rendering.values.push(toText(value))}`;
      rendering.text += texts[index + 1];
    }
  }
}

function numberOf(parameter: Parameter, rendering: Rendering): number {
  const numbers = (rendering.numbers ??= new Map<Parameter, number>());
  let number = numbers.get(parameter);
  if (number === undefined) {
    numbers.set(parameter, (number = rendering.values.push(toText(parameter.value))));
    rendering.planned ||= parameter.planned;
  }
  return number;
}

/**
 * Tags SQL. Each `${value}` becomes a parameter: an array as an array, any other object as JSON. Pieces nest.
 *
 * @example
 * ```ts
 * import { sql } from 'stemma-graphql';
 *
 * const name = "O'Neil";
 * const rows = await stemma.query<{ id: number }>(sql`select id from employee where name = ${name}`);
 * ```
 */
export function sql(strings: TemplateStringsArray, ...values: unknown[]): Sql {
  return new Sql(strings, values);
}

const NO_VALUES: readonly unknown[] = [];

/** Text that is SQL already: a keyword, a type's name, or what MikroORM wrote. Never a client's text. */
export function raw(text: string): Sql {
  return new Sql([text], NO_VALUES);
}

export const NOTHING = raw('');
export const TRUE = raw('true');
export const NULL = raw('null');

export function identifier(name: string): Sql {
  return raw(`"${name.replaceAll('"', '""')}"`);
}

/** A constant from a declaration, for SQL that cannot take parameters. Never a client's text. */
export function literal(value: string | number): Sql {
  return raw(typeof value === 'number' ? String(value) : `'${value.replaceAll("'", "''")}'`);
}

/**
 * A value that the planner cannot see, because it stands in a subquery. PostgreSQL then makes one plan for all batch
 * sizes, page sizes and parents and keeps it, instead of planning every call anew.
 */
export function hidden(value: unknown, type: string): Sql {
  return new Sql(['(select ', `::${type})`], [new Parameter(value, false)]);
}

/** A value that the plan should depend on, such as a search term. */
export function planned(value: unknown, type: string): Sql {
  return new Sql(['', `::${type}`], [new Parameter(value, true)]);
}

/** Stands for a value that differs each time a statement is sent, so that the statement need be built only once. */
export const BLANK = Symbol('blank');
/** No client's text can be this, since `checkText` refuses it. */
const BLANK_TEXT = '\0';

/** The statement with `value` in the place of `BLANK`. */
export function fillBlank(statement: Statement, value: string | null): Statement {
  const text = toText(value);
  return { ...statement, values: statement.values!.map((own) => (own === BLANK_TEXT ? text : own)) };
}

/** A piece that may be left out, as `condition && piece` gives it. */
export type OptionalSql = Sql | false | null | undefined;

/** The piece, or nothing if it is left out. */
export function optional(piece: OptionalSql): Sql {
  return piece || NOTHING;
}

/** The pieces that are present, with `separator` between them. */
export function join(pieces: readonly OptionalSql[], separator = ', '): Sql {
  const present = pieces.filter(Boolean) as Sql[];
  if (present.length <= 1) return present[0] ?? NOTHING;
  return new Sql(['', ...new Array<string>(present.length - 1).fill(separator), ''], present);
}

/** A condition that all the conditions that are present hold. */
export function allOf(...conditions: OptionalSql[]): Sql {
  return conditions.some(Boolean) ? join(conditions, ' and ') : TRUE;
}

/** A condition that one of the conditions that are present holds. */
export function anyOf(...conditions: OptionalSql[]): Sql {
  return conditions.some(Boolean) ? sql`(${join(conditions, ' or ')})` : sql`false`;
}

function toText(value: unknown): string | null {
  if (value === null || value === undefined) return null;
  if (typeof value === 'string') return checkText(value);
  if (value === BLANK) return BLANK_TEXT;
  if (Array.isArray(value)) return `{${value.map(arrayElement).join(',')}}`;
  if (value instanceof Date) return value.toISOString();
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

const DIGITS = /^\d+$/;

function arrayElement(value: unknown): string {
  if (typeof value === 'string' && DIGITS.test(value)) return value;
  const text = toText(value);
  return text === null ? 'null' : `"${text.replace(/["\\]/g, '\\$&')}"`;
}
