import { isObject } from '../table/file-table';
import { headerNames, normalizeHeader } from '../table/header-names';
import { lineOf, markLine } from './json-values';

type Fields = Record<string, unknown>;

const WRAPPERS = ['data', 'fields', 'properties', 'attributes', 'value'];
const NAME_HEADERS = [headerNames.categories.name!, headerNames.people.name!, headerNames.people.lastName!].flat();

function hasName(fields: Fields): boolean {
  return Object.keys(fields).some(
    (field) => typeof fields[field] === 'string' && NAME_HEADERS.some((tier) => tier.test(normalizeHeader(field))),
  );
}

/**
 * JSON:API, Django and Neo4j keep a record's id outside, and its other fields in an object inside. Where that is the
 * only place with a name, this gives the record with those fields as its own.
 */
export function liftFields(record: Fields): Fields {
  if (record.name !== undefined) return record;
  const wrapper = WRAPPERS.find((name) => isObject(record[name]) && hasName(record[name]));
  if (wrapper === undefined || hasName(record)) return record;
  const { [wrapper]: inner, ...outer } = record;
  // A field that is in both places would lose one value, so the inner object then stays too.
  const clashes = Object.keys(inner as Fields).some((field) => Object.hasOwn(outer, field));
  return markLine({ ...(inner as Fields), ...(clashes ? record : outer) }, lineOf(record));
}
