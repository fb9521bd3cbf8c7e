import { ExactNumber } from '../../exact-json';
import type { ImportKind } from '../../import-options';
import { importLimits, refuseLargeFile, refuseManyRecords } from '../../import-limits';
import { lineError, quote } from '../../report';
import type { ReadContext } from '../../record-source';
import { headerNames, normalizeHeader } from '../table/header-names';
import { countKnownHeaders } from '../table/header-row';
import { lineOf, readJsonValues } from './json-values';
import { cellText, isObject, SAMPLE_ROWS, type FileRow, type FileTable } from '../table/file-table';

type Fields = Record<string, unknown>;

const CHILDREN =
  /^(children|child(nodes|categories)|sub(categories|category|items|topics|classes|s|ordinates)|(direct)?reports|narrower|nodes|items|categories|kids|branches|employees)$/;
const LISTS: Record<ImportKind, RegExp> = {
  categories: /^(categories|nodes|children|tree|taxonomy)$/,
  people: /^(people|persons|employees|staff|users|nodes)$/,
  connections: /^(connections|links|edges|relationships)$/,
  items: /^(items|products)$/,
};

/** Nested or flat JSON as a table, whose columns are the fields of all its records. */
export async function readJson(kind: ImportKind, encoding: string, context: ReadContext): Promise<FileTable> {
  refuseLargeFile(context.file.size, importLimits.jsonBytes, 'JSON');
  const values = await readJsonValues(context.file, encoding);
  if (values.length === 0) throw new Error('The file is empty.');
  const top = values.length === 1 ? findRecords(values[0], kind, context) : values;
  const children = kind === 'categories' || kind === 'people' ? findChildrenField(top, context) : undefined;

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
      if (name === children) {
        const list = Array.isArray(value) ? value : isObject(value) ? fromMap(value) : [];
        for (let at = list.length - 1; at >= 0; at--) pending.push({ value: list[at], inside: row });
      } else {
        if (!columns.has(name)) columns.set(name, columns.size);
        row.cells[columns.get(name)!] = value;
      }
    }
  }
  context.report.readAs(children === undefined ? 'flat' : `nested in ${quote(children)}`);
  const nested = children !== undefined;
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
  if (isObject(value)) return value;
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
  return fromMap(value);
}

/** An object whose field names are the records: `{ "7": { "name": "Tea" } }`, or `{ "Drinks": { "Tea": {} } }`. */
function fromMap(map: Fields): Fields[] {
  const isName = (field: string): boolean =>
    headerNames.categories.name!.some((tier) => tier.test(normalizeHeader(field)));
  return Object.entries(map).map(([name, value]) => {
    if (isObject(value) && Object.keys(value).some((field) => isName(field) && typeof value[field] === 'string')) {
      return Object.assign(value, { id: value.id ?? name });
    }
    return typeof value === 'string' && value !== '' ? { id: name, name: value } : { name, children: value };
  });
}

function findChildrenField(records: unknown[], { options }: ReadContext): string | undefined {
  const { childrenColumn } = options;
  const objects = records.filter(isObject);
  if (childrenColumn === 'none') return undefined;
  if (childrenColumn !== undefined) {
    if (objects.some((record) => Object.hasOwn(record, childrenColumn))) return childrenColumn;
    throw new Error(`--children-column: no top-level record has a field ${quote(childrenColumn)}.`);
  }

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
