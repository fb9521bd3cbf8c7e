// JSON and PostgreSQL keep any number of digits, but JavaScript reads a number into a double, which keeps about 16.

/** The GraphQL scalars that carry any JSON, and read its numbers into doubles. */
export const JSON_SCALARS: ReadonlySet<string> = new Set(['JSON', 'JSONObject']);

/** A double gives back any number of up to 15 digits whose exponent has up to two, so most texts need no closer look. */
const MAY_LOSE_DIGITS = /\d[\d.]{15}|\d[eE][+-]?\d{3}/;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

const sources = new WeakMap<object, string>();

/** Whether the number that `text` spells is still the same after JavaScript has read it and written it again. */
export function survivesAsDouble(text: string): boolean {
  if (!MAY_LOSE_DIGITS.test(text)) return true;
  const double = Number(text);
  return Number.isFinite(double) && normalize(String(double)) === normalize(text);
}

/** Parses JSON, and gives each number that a double would change as a string of its digits. */
export function parseKeepingDigits(json: string): unknown {
  const quoted = replaceLongNumbers(json, (digits) => `"${digits}"`);
  const value: unknown = JSON.parse(quoted);
  if (quoted !== json && typeof value === 'object') sources.set(value!, json);
  return value;
}

/** For an object in which `parseKeepingDigits` has kept a number, what an ordinary parser makes of the same JSON. */
export function roundedFormOf(value: unknown): unknown {
  const json = sources.get(value as object);
  return json && JSON.parse(json);
}

/**
 * Parses valid JSON, and gives each number that a double would change as Infinity, so that it can be found afterwards.
 * If there is no such number, nothing is parsed and the result is undefined.
 */
export function parseMarkingLongNumbers(json: string): unknown {
  const marked = replaceLongNumbers(json, () => ' 1e999');
  return marked === json ? undefined : JSON.parse(marked);
}

/** Valid JSON with each of its numbers rewritten. Digits inside strings are left alone. */
export function replaceNumbers(json: string, replace: (digits: string) => string): string {
  return json.replace(STRING_OR_NUMBER, (token) => (token[0] === '"' ? token : replace(token)));
}

function replaceLongNumbers(json: string, replace: (digits: string) => string): string {
  if (!MAY_LOSE_DIGITS.test(json)) return json;
  return replaceNumbers(json, (digits) => (survivesAsDouble(digits) ? digits : replace(digits)));
}

/** One spelling for each magnitude: 1.50, 15e-1 and 0.015E2 all become "15e1", which stands for 0.15 × 10¹. */
function normalize(text: string): string {
  const [, whole, fraction = '', exponent = '0'] = /^[-+]?(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(text)!;
  const digits = whole + fraction;
  const start = digits.search(/[1-9]/);
  if (start === -1) return '0';
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return `${digits.slice(start, end)}e${whole.length - start + Number(exponent)}`;
}
