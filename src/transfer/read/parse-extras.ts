import Ajv from 'ajv';
import { parseExactJson } from '../exact-json';
import { lineError } from '../report';
import { parentKinds, type Extras, type SourceRecord } from '../record-source';

const text = { type: 'string' };
const textOrNull = { type: ['string', 'null'] };
const count = { type: 'integer', minimum: 0 };
const flag = { type: 'boolean' };
const object = (properties: object, required: string[] = []): object => ({ type: 'object', properties, required });
const person = object({ key: textOrNull, name: text, nth: count }, ['key', 'name']);

const schema = object({
  id: text,
  key: textOrNull,
  nth: count,
  exact: object({ name: text, firstName: textOrNull, lastName: textOrNull }),
  attributes: object({}),
  rank: count,
  cut: flag,
  couple: flag,
  manager: text,
  parents: { type: 'array', items: object({ id: text, kind: { enum: parentKinds } }, ['id', 'kind']) },
  children: { type: 'array', items: text },
  from: person,
  to: person,
  type: object({
    inverseName: textOrNull,
    description: textOrNull,
    symmetric: flag,
    repeatable: flag,
    attributesSchema: { type: ['object', 'null'] },
  }),
});

const NONE: Extras = {};
let validate: ((value: unknown) => boolean) | undefined;

export function parseExtras(cell: unknown, line: number): Extras {
  if (cell === undefined || cell === null || cell === '') return NONE;
  validate ??= new Ajv({ allowUnionTypes: true }).compile(schema);
  const value = typeof cell === 'string' ? parseJson(cell) : cell;
  if (!validate(value))
    throw lineError(line, 'the "stemma" value is not one that stemma export wrote. Restore or empty it.');
  return value as Extras;
}

export function applyExtras(record: SourceRecord, extras: Extras): SourceRecord {
  if (extras === NONE) return record;
  const { id = record.id, key = record.key, nth, rank, cut, children, exact = {}, attributes } = extras;
  Object.assign(record, { id, key, nth, rank, cut, children });
  if (attributes) record.attributes = { ...attributes, ...record.attributes };
  // Someone who edits a name in the export expects the edit to win.
  const letters = (name: string | null | undefined): string => (name ?? '').replace(/[\s/]/g, '');
  for (const field of ['name', 'firstName', 'lastName'] as const) {
    if (exact[field] !== undefined && letters(exact[field]) === letters(record[field]))
      Object.assign(record, { [field]: exact[field] });
  }
  return record;
}

/** Undefined for text that is not JSON. */
export function parseJson(text: string): unknown {
  try {
    return parseExactJson(text);
  } catch {
    return undefined;
  }
}
