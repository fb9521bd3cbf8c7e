import { parseKeepingDigits } from '../../../src/core/json/json-numbers';

type Attributes = Record<string, unknown>;

/** One attribute as a form shows it. */
export interface AttributeRow {
  name: string;
  text: string;
}

function valueOf(text: string): unknown {
  try {
    return parseKeepingDigits(text);
  } catch {
    return text;
  }
}

/** Text is shown bare wherever it would be read back the same. A field of one line would drop line breaks. */
function textOf(value: unknown): string {
  return typeof value === 'string' && valueOf(value) === value && !/[\r\n]/.test(value) ? value : JSON.stringify(value);
}

export function rowsOf(attributes: Attributes): (AttributeRow & { stored: unknown })[] {
  return Object.entries(attributes).map(([name, stored]) => ({ name, text: textOf(stored), stored }));
}

export function attributesOf(rows: (AttributeRow & { stored?: unknown })[]): Attributes {
  const entries = new Map<string, unknown>();
  for (const { name, text, stored } of rows.filter((row) => row.name || row.text)) {
    if (!name) throw new Error(`The value “${text}” needs a name.`);
    if (entries.has(name)) throw new Error(`Two attributes are named “${name}”.`);
    entries.set(name, stored !== undefined && text === textOf(stored) ? stored : valueOf(text));
  }
  return Object.fromEntries(entries);
}

function isObject(value: unknown): value is Attributes {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The JSON merge patch that turns one object into another. It names only what differs. */
export function mergePatch(from: Attributes, to: Attributes): Attributes {
  const removed = Object.keys(from).filter((name) => !Object.hasOwn(to, name));
  const changed = Object.entries(to).filter(([name, value]) => JSON.stringify(value) !== JSON.stringify(from[name]));
  return Object.fromEntries([
    ...removed.map((name) => [name, null]),
    ...changed.map(([name, value]) => {
      const old = from[name];
      return [name, isObject(value) && isObject(old) ? mergePatch(old, value) : value];
    }),
  ]);
}
