import { parseKeepingDigits, replaceNumbers } from '../../core/json/json-numbers';
import { encodeCursor } from '../../core/lists/cursor';
import type { Catalog } from '../../core/metadata/catalog';
import type { Column } from '../../core/metadata/column';
import { splitId } from '../../core/metadata/global-id';
import type { Table } from '../../core/metadata/table';
import type { JsonObject } from '../../core/schema/input-types';
import { raw, sql, type Sql } from '../../core/sql/sql';
import type { Row } from '../../database/statement';
import { Change, ChangeAction } from './change';
import { sourcesOf, type HistorySource } from './history-source';

export const CHANGE_CURSOR = 'change';

export const CHANGE_CURSOR_TYPES = ['bigint', 'bigint'];

/** The values that `readChange` takes, in its order. `viewpoint` is the record whose history is being read. */
export function changeColumns(before: Sql, after: Sql, viewpoint: Sql): Sql[] {
  const at = sql`floor(date_part('epoch', c.at) * 1000)::bigint`;
  const stored = ['action', 'source', 'node', 'related_a', 'related_b'].map((name) => raw(`h.${name}`));
  return [sql`c.position`, sql`h.id`, at, sql`c.actor`, ...stored, before, after, viewpoint];
}

/** What the creation and deletion of a link that is a record mean to its ends. */
const SEEN_FROM_AN_END: Partial<Record<ChangeAction, ChangeAction>> = {
  [ChangeAction.CREATED]: ChangeAction.LINKED,
  [ChangeAction.DELETED]: ChangeAction.UNLINKED,
};

export function readChange(catalog: Catalog, values: Row): Change {
  const [position, id, at, actor, storedAction, sourceName, node, relatedA, relatedB, before, after, viewpoint] =
    values;
  const source = sourcesOf(catalog).get(sourceName!)!;
  const subject = viewpoint ?? node!;
  let action = storedAction as ChangeAction;
  let related = [relatedA, relatedB].filter((end) => end !== null);
  if (subject !== node) {
    const linkIsRecord = source.ends.length === 2 && source.isOwnNode;
    related = linkIsRecord ? related.filter((end) => end !== subject) : [node!];
    action = SEEN_FROM_AN_END[action] ?? action;
  }
  if (source.isLink) related = related.filter((end) => isNamedIn(source, end, [before, after]));
  const publicId = (plain: string): string => {
    const parts = splitId(plain)!;
    return catalog.named(parts.type)?.publicId(parts.id) ?? parts.id;
  };
  const { type } = splitId(subject)!;
  return Object.assign(new Change(), {
    plainId: subject,
    position,
    cursor: encodeCursor(CHANGE_CURSOR, [position, id]),
    at: new Date(Number(at)),
    action,
    nodeId: publicId(subject),
    nodeType: catalog.named(type)?.type.name ?? type,
    relatedIds: related.map(publicId),
    link: source.isLink ? source.name : null,
    before: show(catalog, source, before),
    after: show(catalog, source, after),
    actor,
  });
}

/** A move from or to a hidden parent shows only one version, and must not name the other version's parent either. */
function isNamedIn({ table, ends }: HistorySource, end: string, versions: (string | null)[]): boolean {
  if (versions.every((json) => json !== null)) return true;
  const [json] = versions.filter((version) => version !== null);
  const columns = [...ends, ...table.primary.map((column): [Column, Table] => [column, table])];
  return json !== undefined && columns.some(([column, target]) => end === `${target.name}:${textIn(json, column)}`);
}

/** Digits are matched in the text, since a big key would not survive as a JavaScript number. */
function textIn(json: string, column: Column): string {
  const row = JSON.parse(replaceNumbers(json, (digits) => `"${digits}"`)) as JsonObject;
  return String(row[column.fieldName]);
}

/** A stored row with the names and ids that clients know. */
function show(catalog: Catalog, source: HistorySource, json: string | null): JsonObject | null {
  if (json === null) return null;
  const row = parseKeepingDigits(json) as JsonObject;
  const valueOf = ({ property, isReference }: Column): unknown => {
    const value = row[property.fieldNames[0]] as string | number | null | undefined;
    if (value == null) return null;
    if (isReference) return catalog.named(property.targetMeta!.className)?.publicId(String(value)) ?? String(value);
    if (property.primary) return source.table.publicId(String(value));
    return property.runtimeType === 'Date' && /[+-]\d\d:\d\d$/.test(String(value))
      ? new Date(value).toISOString()
      : value;
  };
  // A version from before the links were ordered has no position to show.
  const shown = source.shown.filter(
    ([name, { fieldName }]) => !source.isLink || name !== 'position' || fieldName in row,
  );
  return Object.fromEntries(shown.map(([name, column]) => [name, valueOf(column)]));
}
