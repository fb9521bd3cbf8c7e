import { ExactNumber } from '../../exact-json';
import type { ImportKind } from '../../import-options';
import { refuseManyRecords } from '../../import-limits';
import { lineError, quote } from '../../report';
import type { ReadContext } from '../../record-source';
import { headerNames, normalizeHeader } from '../table/header-names';
import { countKnownHeaders } from '../table/header-row';
import { lineOf, markLine } from './json-values';
import { liftFields } from './lift-fields';
import { cellText, isObject, SAMPLE_ROWS, type FileRow, type FileTable } from '../table/file-table';

type Fields = Record<string, unknown>;

const CHILDREN =
  /^(children|child(nodes|categories)|sub(categories|category|items|topics|classes|s|ordinates)|(direct)?reports|narrower|nodes|items|categories|kids|branches|employees)$/;
const LOWER_LEVEL =
  /^((sub)*(divisions|regions|groups|classes|categories|sections)|states|provinces|counties|districts|cities|concepts?)$/;
const PAGE_FIELD = /^(nodes|edges|pageInfo|totalCount|__typename)$/;
const LISTS: Record<ImportKind, RegExp> = {
  categories: /^(categories|nodes|children|tree|taxonomy)$/,
  people: /^(people|persons|employees|staff|users|nodes)$/,
  connections: /^(connections|links|edges|relationships)$/,
  items: /^(items|products)$/,
};

/** The values of a JSON or YAML file, nested or flat, as a table whose columns are the fields of all its records. */
export function documentTable(values: unknown[], kind: ImportKind, context: ReadContext): FileTable {
  if (values.length === 0) throw new Error('The file is empty.');
  const spread = (list: unknown[]): unknown[] =>
    kind === 'categories' && list.some(isNameMap)
      ? list.flatMap((entry) => (isNameMap(entry) ? fromMap(entry) : [entry]))
      : list;
  const top = spread(
    values.length === 1 ? findRecords(values[0], kind, context) : values.flat(kind === 'connections' ? 0 : 1),
  );
  if (
    kind === 'categories' &&
    top.some((entry) => Array.isArray(entry) && entry.some((step) => typeof step !== 'string'))
  ) {
    context.report.doubt(
      'Each inner list is read as a path, though some hold more than names. If they are rows of a table, save them as CSV or as objects.',
    );
  }
  const children = kind === 'categories' || kind === 'people' ? findChildrenFields(top, kind, context) : [];

  const columns = new Map<string, number>();
  const rows: FileRow[] = [];
  // A stack of our own, since a deep tree would overflow the call stack.
  const pending = top.reverse().map((value) => ({ value, inside: null as FileRow | null }));
  for (let next = pending.pop(); next; next = pending.pop()) {
    const fields = toFields(next.value, next.inside, kind);
    const row: FileRow = {
      line: isObject(next.value) ? lineOf(next.value) : (next.inside?.line ?? 1),
      cells: [],
      inside: next.inside,
    };
    refuseManyRecords(rows.push(row));
    for (const [name, value] of Object.entries(fields)) {
      if (children.includes(name)) {
        const list = Array.isArray(value) ? spread(value) : isObject(value) ? (nodesOf(value) ?? fromMap(value)) : [];
        for (let at = list.length - 1; at >= 0; at--) pending.push({ value: list[at], inside: row });
      } else {
        if (!columns.has(name)) columns.set(name, columns.size);
        row.cells[columns.get(name)!] = value;
      }
    }
  }
  const nested = children.length > 0;
  context.report.readAs(nested ? `nested in ${children.map(quote).join(', ')}` : 'flat');
  return {
    headers: [...columns.keys()],
    hasHeader: true,
    typed: true,
    hasNulls: true,
    nested,
    sample: rows.slice(0, SAMPLE_ROWS),
    rows,
  };
}

function toFields(value: unknown, inside: FileRow | null, kind: ImportKind): Fields {
  if (isObject(value)) return kind === 'connections' ? value : liftFields(value);
  if (Array.isArray(value) && kind === 'connections')
    return { from: value[0], to: value[1], ...(value.length > 2 && { 'column 3': value[2] }) };
  if (Array.isArray(value) && kind === 'categories' && !inside) return { path: value };
  if (typeof value === 'string' || typeof value === 'number' || value instanceof ExactNumber) return { name: value };
  throw lineError(inside?.line ?? 1, `a record must be an object or a name, not ${quote(JSON.stringify(value))}.`);
}

/** Looks through wrappers such as `{ "version": 2, "data": { "categories": [...] } }`. */
function findRecords(value: unknown, kind: ImportKind, context: ReadContext): unknown[] {
  if (Array.isArray(value)) return value;
  if (!isObject(value)) throw new Error('The JSON holds neither an object nor a list.');
  const names = Object.keys(value);
  const page = kind === 'connections' ? undefined : names.length === 1 && nodesOf(value[names[0]]);
  if (page && page.length > 0) return page;
  const plain = names.filter((name) => typeof value[name] !== 'object' || value[name] instanceof ExactNumber);
  const nests = kind === 'categories' || kind === 'people';
  const ownList = names.find((name) => LISTS[kind].test(normalizeHeader(name)) && Array.isArray(value[name]));
  // An object with a name and a list is either a root or a wrapper. It is a root if its entries have that list too.
  const recurs = (list: string): boolean =>
    list === 'children' || (value[list] as unknown[]).some((record) => isObject(record) && list in record);
  if (countKnownHeaders(plain, kind, context.options) > 0 && (ownList === undefined || (nests && recurs(ownList))))
    return [value];
  if (ownList !== undefined) return value[ownList] as unknown[];

  const wrapped = names.find((name) => /^(data|results?|response|root)$/.test(name) || LISTS[kind].test(name));
  if (wrapped !== undefined && value[wrapped] && typeof value[wrapped] === 'object')
    return findRecords(value[wrapped], kind, context);
  const lists = names.filter((name) => holdsObjects(value[name]));
  if (lists.length === 1 && (plain.length > 0 || names.length === 1)) return value[lists[0]] as unknown[];
  const odd = nests && context.options.childrenColumn === undefined ? describeOddField(value, plain) : undefined;
  if (odd !== undefined) {
    context.report.doubt(
      `No list of records was found, so each field is taken for one, even ${odd}. To confirm that, use --children-column children.`,
    );
  }
  return fromMap(value);
}

/** A field that is unlikely to be a record's name. `plain` are the fields that hold no object and no list. */
function describeOddField(map: Fields, plain: string[]): string | undefined {
  const names = Object.keys(map);
  if (plain.length < names.length && plain.some((name) => map[name] !== ''))
    return `${quote(plain[0])}, which looks like a setting`;
  const field = names.find((name) => /^(id|name|parent_?(id|Id)?|hits|rows|records)$/.test(name));
  return field === undefined ? undefined : quote(field);
}

/** The records in a page of a GraphQL response: its `nodes`, or the `node` of each of its `edges`. */
function nodesOf(page: unknown): unknown[] | undefined {
  if (!isObject(page) || !Object.keys(page).every((name) => PAGE_FIELD.test(name))) return undefined;
  const nodes = Array.isArray(page.edges) ? page.edges.map((edge: Fields | null) => edge?.node) : page.nodes;
  return Array.isArray(nodes) && nodes.every(isObject) ? nodes : undefined;
}

/** An object whose field names are the records: `{ "7": { "name": "Tea" } }`, or `{ "Drinks": { "Tea": {} } }`. */
function fromMap(map: Fields): Fields[] {
  const isName = (field: string): boolean =>
    headerNames.categories.name!.some((tier) => tier.test(normalizeHeader(field)));
  return Object.entries(map)
    .map(([name, value]) => {
      if (isObject(value) && Object.keys(value).some((field) => isName(field) && typeof value[field] === 'string')) {
        return Object.assign(value, { id: value.id ?? name });
      }
      return typeof value === 'string' && value !== '' ? { id: name, name: value } : { name, children: value };
    })
    .map((record) => (lineOf(record) > 1 ? record : markLine(record, lineOf(map))));
}

/** A list entry such as `{ "Tea": ["Green", "Black"] }`, which is how outlines are written in YAML. */
function isNameMap(entry: unknown): entry is Fields {
  if (!isObject(entry)) return false;
  for (const name in entry) if (typeof entry[name] !== 'object' || entry[name] instanceof ExactNumber) return false;
  const names = Object.keys(entry);
  return names.length > 0 && countKnownHeaders(names, 'categories', {}) === 0 && !names.includes('children');
}

/** The fields that hold the children. Each level may have its own, as countries have `states` and states `cities`. */
function findChildrenFields(records: unknown[], kind: ImportKind, { options }: ReadContext): string[] {
  const { childrenColumn } = options;
  let objects = records.filter(isObject);
  if (childrenColumn === 'none') return [];
  if (childrenColumn !== undefined) {
    const chosen = [childrenColumn, ...childrenColumn.split(',')].find((name) =>
      objects.some((record) => Object.hasOwn(record, name)),
    );
    if (chosen !== undefined) return chosen === childrenColumn ? [chosen] : childrenColumn.split(',');
    throw new Error(`--children-column: no top-level record has a field ${quote(childrenColumn)}.`);
  }
  const first = findChildrenField(objects) ?? (kind === 'categories' ? findLevelField(objects) : undefined);
  const fields: string[] = [];
  for (let field = first; field !== undefined && !fields.includes(field); field = findLevelField(objects)) {
    fields.push(field);
    const name = field;
    objects = objects
      .slice(0, SAMPLE_ROWS)
      .flatMap((record) => Object.values(record[name] ?? {}) as unknown[])
      .filter(isObject);
    if (kind !== 'categories' || objects.some((record) => name in record)) break;
  }
  return fields;
}

/** The one field that is named like a lower level and holds records or names. */
function findLevelField(objects: Fields[]): string | undefined {
  const found = objects
    .slice(0, SAMPLE_ROWS)
    .flatMap((record) =>
      Object.keys(record).filter((name) => LOWER_LEVEL.test(normalizeHeader(name)) && holdsEntries(record[name])),
    );
  return new Set(found).size === 1 ? found[0] : undefined;
}

function holdsEntries(value: unknown): boolean {
  return holdsObjects(value) || (isObject(value) && Object.keys(value).length > 0);
}

function findChildrenField(objects: Fields[]): string | undefined {
  const known = new Set<string>();
  const alike = new Set<string>();
  const ids = new Set(objects.map((record) => cellText(record.id ?? record.key)));
  for (const record of objects) {
    for (const [name, value] of Object.entries(record)) {
      if (typeof value !== 'object' || value === null) continue;
      const first: unknown = Array.isArray(value) ? value[0] : Object.values(value)[0];
      // A flat list may name each record's children by id; those are links, not further records.
      if (first === undefined || (Array.isArray(value) && ids.has(cellText(first)))) continue;
      if (CHILDREN.test(normalizeHeader(name))) known.add(name);
      else if (Array.isArray(value) && isObject(first) && !/parent|ancestor|attribute|broader/i.test(name)) {
        const shared = Object.keys(first).filter((field) => Object.hasOwn(record, field));
        if (shared.includes(name) || shared.length >= Object.keys(record).length - 1) alike.add(name);
      }
    }
  }
  const candidates = known.has('children') ? ['children'] : [...(known.size > 0 ? known : alike)];
  if (candidates.length <= 1) return candidates[0];
  throw new Error(
    `The fields ${candidates.map(quote).join(' and ')} could each hold the children. Choose with --children-column.`,
  );
}

function holdsObjects(value: unknown): boolean {
  return Array.isArray(value) && isObject(value[0]);
}
