import { rolesOf } from '../../core/internals/type-graphql-metadata';
import type { Column } from '../../core/metadata/column';
import { anyOf, sql } from '../../core/sql/sql';
import { AFTER, BEFORE, differsInText, latest, plainId, valueIn, type HistorySource } from '../history/history-source';
import type { Shape } from './shape';

export function hierarchySource(shape: Shape, roles?: unknown[]): HistorySource {
  const { link, node, parent, child, position, rank, edge, inline } = shape;
  const [oldParent, newParent] = [valueIn(BEFORE, parent), valueIn(AFTER, parent)];
  const moved = anyOf(
    ...[parent, position, rank].map(
      (column) => column && sql`${valueIn(BEFORE, column)} is distinct from ${valueIn(AFTER, column)}`,
    ),
  );
  // Clearing a foreign key unlinks. A link row that loses its parent stays, and has moved to the roots.
  const [linked, unlinked] = inline
    ? [sql`${oldParent} is null and ${newParent} is not null`, sql`${newParent} is null and ${oldParent} is not null`]
    : [sql`v.before is null`, sql`v.after is null`];
  return {
    name: shape.name,
    table: link,
    triggerName: ['links', parent],
    identity: [...new Set([...link.primary, child])],
    changed: sql`case when v.before is null or v.after is null then coalesce(${oldParent}, ${newParent}) is not null
      else ${inline ? moved : sql`v.before <> v.after`} end`,
    differs: inline ? undefined : differsInText(),
    action: sql`case when ${linked} then 'LINKED' when ${unlinked} then 'UNLINKED' when ${moved} then 'MOVED' else 'UPDATED' end`,
    node: plainId(node, latest(child)),
    related: [
      plainId(node, sql`coalesce(${oldParent}, ${newParent})`),
      sql`case when ${oldParent} <> ${newParent} then ${plainId(node, newParent)} end`,
    ],
    ofRootRow: shape.rootRows ? sql`(v.before is null or v.after is null) and ${latest(parent)} is null` : undefined,
    isLink: true,
    isOwnNode: inline,
    ends: (inline ? [parent] : [parent, child]).map((column) => [column, node]),
    shown: [
      ['parentId', parent],
      ['childId', child],
      ...Object.entries({ position, rank }).filter((entry): entry is [string, Column] => !!entry[1]),
      ...edge
        .filter(({ name }) => !rolesOf(link.entity, name))
        .map((column): [string, Column] => [column.name, column]),
    ],
    roles,
  };
}
