import type { Column } from '../../core/metadata/column';
import type { Table } from '../../core/metadata/table';
import { NULL, sql } from '../../core/sql/sql';
import {
  actionByPresence,
  differsInText,
  latest,
  plainId,
  shownColumns,
  type HistorySource,
} from '../history/history-source';
import { unversioned } from './record-guards';

export function recordSource(table: Table, linkColumns: Column[], roles?: unknown[]): HistorySource {
  const ignored = unversioned(table, linkColumns);
  return {
    name: table.name,
    table,
    triggerName: ['history'],
    identity: table.primary,
    changed: sql`v.before - ${ignored} is distinct from v.after - ${ignored}`,
    differs: differsInText(linkColumns),
    action: actionByPresence('CREATED', 'DELETED'),
    node: plainId(table, latest(table.id)),
    related: [NULL, NULL],
    isLink: false,
    isOwnNode: true,
    ends: [],
    shown: shownColumns(table, table.primary),
    roles,
  };
}
