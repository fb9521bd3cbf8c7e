import { replaceNumbers, survivesAsDouble } from '../core/json/json-numbers';

/** A number that is kept as its digits, because a JavaScript number would change them. */
export class ExactNumber {
  /** `digits` is a number as JSON spells it. */
  constructor(readonly digits: string) {}

  toString(): string {
    return this.digits;
  }
}

/** Turns the digits of a JSON number into a value. */
export type NumberReader = (digits: string) => number | ExactNumber | string;

/** Keeps a number's value, though not its spelling: 2.50 and 25e-1 both become 2.5. */
export const keepValue: NumberReader = (digits) => {
  if (survivesAsDouble(digits)) return Number(digits);
  // PostgreSQL stores a number written out in full, so one with an enormous exponent is kept as text.
  return /e[-+]?0*[1-9]\d{3}/i.test(digits) || digits.length > 10_000 ? digits : new ExactNumber(digits);
};

/** Keeps a number as it is spelled, the zero of 2.50 included. */
export const keepSpelling: NumberReader = (digits) =>
  String(Number(digits)) === digits ? Number(digits) : new ExactNumber(digits);

const MAY_CHANGE = /\d{16}|\d[.e]/i;

/** JSON.parse, except that `readNumber` sees each number's digits. */
export function parseExactJson(text: string, readNumber = keepValue): unknown {
  const parsed: unknown = JSON.parse(text);
  if (!MAY_CHANGE.test(text)) return parsed;
  // A reviver is not shown a number's digits on Node.js 20. So each number is replaced by its index in `numbers`.
  const numbers: ReturnType<NumberReader>[] = [];
  const indexed = replaceNumbers(text, (digits) => String(numbers.push(readNumber(digits)) - 1));
  if (numbers.every((number) => typeof number === 'number')) return parsed;
  return JSON.parse(indexed, (_, value: unknown) => (typeof value === 'number' ? numbers[value] : value));
}

/** JSON.stringify, except that an ExactNumber is written as its digits. */
export function stringifyExactJson(value: unknown): string {
  if (value instanceof ExactNumber) return value.digits;
  if (!holdsExactNumber(value)) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map((entry) => stringifyExactJson(entry ?? null)).join(',')}]`;
  const fields = Object.entries(value as object).filter(([, inner]) => inner !== undefined);
  return `{${fields.map(([name, inner]) => `${JSON.stringify(name)}:${stringifyExactJson(inner)}`).join(',')}}`;
}

export function holdsExactNumber(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  // A loop rather than recursion, because a file may nest values deeper than the call stack allows.
  const pending = [value];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (next instanceof ExactNumber) return true;
    for (const inner of Object.values(next))
      if (typeof inner === 'object' && inner !== null) pending.push(inner as object);
  }
  return false;
}
