import { NULL, sql } from '../../core/sql/sql';
import {
  actionByPresence,
  differsInText,
  latest,
  plainId,
  shownColumns,
  type HistorySource,
} from '../history/history-source';
import type { LinkShape } from './link-shape';

/** A link that clients see as a record has a history of its own. Any other is a change of its two ends alone. */
export function linksSource({ name, table, from, to }: LinkShape, roles?: unknown[]): HistorySource {
  const [fromId, toId] = [from, to].map((end) => plainId(end.table, latest(end.column)));
  const isRecord = table.type.name !== undefined && table.primary.length === 1;
  return {
    name,
    table,
    triggerName: ['links', from.column],
    identity: [...new Set([...table.primary, from.column, to.column])],
    changed: sql`v.before is distinct from v.after`,
    differs: differsInText(),
    action: isRecord ? actionByPresence('CREATED', 'DELETED') : actionByPresence('LINKED', 'UNLINKED'),
    node: isRecord ? plainId(table, latest(table.id)) : fromId,
    related: isRecord ? [fromId, toId] : [toId, NULL],
    isLink: true,
    isOwnNode: isRecord,
    ends: [from, to].map((end) => [end.column, end.table]),
    shown: table.isPlainPivot
      ? [
          ['fromId', from.column],
          ['toId', to.column],
        ]
      : shownColumns(table, [...(isRecord ? table.primary : []), from.column, to.column]),
    roles,
  };
}
