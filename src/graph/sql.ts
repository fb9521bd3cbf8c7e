import type { Statement } from '../database/statement';
import { checkText } from './check-input';

/** A piece of SQL whose values travel as parameters. */
export class Sql {
  /** @internal */
  constructor(
    private readonly strings: readonly string[],
    private readonly values: unknown[],
  ) {}

  /** @internal */
  render(parameters: Parameters): string {
    const parts = this.values.map((value) => (value instanceof Sql ? value.render(parameters) : parameters.add(value)));
    return this.strings.reduce((text, string, index) => text + parts[index - 1] + string);
  }
}

/** Tags SQL. Each `${value}` becomes a parameter: an array as an array, any other object as JSON. Pieces nest. */
export function sql(strings: TemplateStringsArray, ...values: unknown[]): Sql {
  return new Sql(strings, values);
}

/** Collects the parameters of one statement while its text is put together. */
export class Parameters {
  private readonly values: (string | null)[] = [];
  private dependsOnValues = false;

  add(value: unknown, type?: string): string {
    const place = `$${this.values.push(toText(value))}`;
    return type ? `${place}::${type}` : place;
  }

  /**
   * A value that the planner must not see. It then makes one plan for all batch and page sizes and keeps it, instead
   * of planning every call anew.
   */
  hidden(value: unknown, type: string): string {
    return `(select ${this.add(value, type)})`;
  }

  /** A value that the plan should depend on, such as a search term. */
  planned(value: unknown, type: string): string {
    this.dependsOnValues = true;
    return this.add(value, type);
  }

  statement(text: string, batchSize = 1): Statement {
    return { text, values: this.values, batchSize, prepare: !this.dependsOnValues };
  }
}

function toText(value: unknown): string | null {
  if (value === null || value === undefined) return null;
  if (typeof value === 'string') return checkText(value);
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

export function identifier(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** For constants from declarations, in SQL that cannot take parameters. Never for a client's text. */
export function literal(value: string): string {
  return `'${value.replaceAll("'", "''")}'`;
}

/** Joins the conditions that are present. */
export function allOf(...conditions: (string | false | undefined)[]): string {
  return conditions.filter(Boolean).join(' and ') || 'true';
}
