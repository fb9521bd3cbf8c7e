import type { Row } from '../../database/statement';
import type { Catalog } from '../../graph/catalog';
import type { Column } from '../../graph/column';
import { splitId } from '../../graph/global-id';
import { encodeCursor } from '../../graph/paging/cursor';
import type { JsonObject } from '../../graph/types/inputs';
import { Change, ChangeAction } from './change';
import { sourcesOf, type HistorySource } from './source';

export const CHANGE_CURSOR = 'change';

/** The order of the values that `readChange` takes. `viewpoint` is the record whose history is being read. */
export function changeColumns(before: string, after: string, viewpoint: string): string[] {
  return [
    'c.position',
    'h.id',
    `floor(date_part('epoch', c.at) * 1000)::bigint`,
    'c.actor',
    'h.action',
    'h.source',
    'h.node',
    'h.related_a',
    'h.related_b',
    before,
    after,
    viewpoint,
  ];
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
    const linkIsRecord = source.ends.length > 0 && splitId(node!)!.type === source.table.name;
    related = linkIsRecord ? related.filter((end) => end !== subject) : [node!];
    action = SEEN_FROM_AN_END[action] ?? action;
  }
  const publicId = (plain: string): string => {
    const parts = splitId(plain)!;
    return catalog.named(parts.type)?.publicId(parts.id) ?? parts.id;
  };
  const { type } = splitId(subject)!;
  return Object.assign(new Change(), {
    plainId: subject,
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

/** A stored row with the names and ids that clients know. */
function show(catalog: Catalog, source: HistorySource, json: string | null): JsonObject | null {
  if (json === null) return null;
  const row = JSON.parse(json) as JsonObject;
  const valueOf = ({ property, isReference }: Column): unknown => {
    const value = row[property.fieldNames[0]] as string | number | null | undefined;
    if (value == null) return null;
    if (isReference) return catalog.named(property.targetMeta!.className)?.publicId(String(value)) ?? String(value);
    if (property.primary) return source.table.publicId(String(value));
    return property.runtimeType === 'Date' && /[+-]\d\d:\d\d$/.test(String(value))
      ? new Date(value).toISOString()
      : value;
  };
  return Object.fromEntries(source.shown.map(([name, column]) => [name, valueOf(column)]));
}
