import type { Catalog } from '../../graph/catalog';
import type { Column } from '../../graph/column';
import { fieldsOf, rolesOf } from '../../graph/graphql-metadata';
import { literal } from '../../graph/sql';
import type { Table } from '../../graph/table';
import { unversioned } from '../guards/record';
import type { LinkShape } from '../links/link-shape';
import type { Shape } from '../shape';

/** One kind of change: how triggers write it, and how it is shown. SQL refers to the row as `v.before` and `v.after`. */
export interface HistorySource {
  name: string;
  table: Table;
  /** Triggers fire in the order of their names, and a record is created before it is linked. */
  triggerName: (string | Column)[];
  /** What tells that an updated row is the same one. */
  identity: Column[];
  changed: string;
  action: string;
  node: string;
  related: [string, string];
  isLink: boolean;
  /** The link's columns that name other records, which must be visible for the change to be. */
  ends: [Column, Table][];
  /** The columns that clients see, by their names there. */
  shown: [string, Column][];
  roles?: unknown[];
}

/** Sources are made on first use, since a record's depends on hierarchies that may be declared after it. */
export function sourceMakers(catalog: Catalog): (() => HistorySource)[] {
  return catalog.bind(sourceMakers, () => []);
}

export function sourcesOf(catalog: Catalog): Map<string, HistorySource> {
  const byName = (make: () => HistorySource): [string, HistorySource] => {
    const source = make();
    return [source.name, source];
  };
  return catalog.bind(sourcesOf, () => new Map(sourceMakers(catalog).map(byName)));
}

export function valueIn(json: string, column: Column): string {
  return `(${json} ->> ${literal(column.property.fieldNames[0])})`;
}

const LATEST = 'coalesce(v.after, v.before)';
const plainId = (table: Table, value: string): string => `${literal(`${table.name}:`)} || ${value}`;
const byPresence = (added: string, changed: string, removed: string): string =>
  `case when v.before is null then '${added}' when v.after is null then '${removed}' else '${changed}' end`;

/** Fields behind `@Authorized` stay out of history, and so do columns that are no field. */
function shownColumns(table: Table, always: Column[]): [string, Column][] {
  const fields = new Map(fieldsOf(table.entity).map(({ name, schemaName }) => [name, schemaName]));
  return [...table.columns.values()].flatMap((column): [string, Column][] => {
    const name = fields.get(column.name) ?? (always.includes(column) ? column.name : undefined);
    return name && !rolesOf(table.entity, column.name) ? [[column.isReference ? `${name}Id` : name, column]] : [];
  });
}

export function recordSource(table: Table, linkColumns: Column[], roles?: unknown[]): HistorySource {
  const ignored = unversioned(table, linkColumns);
  return {
    name: table.name,
    table,
    triggerName: ['history'],
    identity: table.primary,
    changed: `v.before - ${ignored} is distinct from v.after - ${ignored}`,
    action: byPresence('CREATED', 'UPDATED', 'DELETED'),
    node: plainId(table, valueIn(LATEST, table.id)),
    related: ['null', 'null'],
    isLink: false,
    ends: [],
    shown: shownColumns(table, table.primary),
    roles,
  };
}

export function hierarchySource(shape: Shape, roles?: unknown[]): HistorySource {
  const { link, node, parent, child, position, rank, edge, inline } = shape;
  const [oldParent, newParent] = [valueIn('v.before', parent), valueIn('v.after', parent)];
  const differs = (columns: (Column | undefined)[]): string =>
    columns
      .flatMap((column) =>
        column ? `${valueIn('v.before', column)} is distinct from ${valueIn('v.after', column)}` : [],
      )
      .join(' or ');
  const moved = differs([parent, position, rank]);
  // Clearing a foreign key unlinks. A link row that loses its parent stays, and has moved to the roots.
  const [wasUnlinked, isUnlinked] = inline
    ? [`${oldParent} is null and ${newParent} is not null`, `${newParent} is null and ${oldParent} is not null`]
    : ['v.before is null', 'v.after is null'];
  const optional = { position, rank };
  return {
    name: shape.name,
    table: link,
    triggerName: ['links', parent],
    identity: [...new Set([...link.primary, child])],
    changed: `case when v.before is null or v.after is null then coalesce(${oldParent}, ${newParent}) is not null else ${inline ? moved : 'v.before <> v.after'} end`,
    action: `case when ${wasUnlinked} then 'LINKED' when ${isUnlinked} then 'UNLINKED' when ${moved} then 'MOVED' else 'UPDATED' end`,
    node: plainId(node, valueIn(LATEST, child)),
    related: [
      plainId(node, `coalesce(${oldParent}, ${newParent})`),
      `case when ${oldParent} <> ${newParent} then ${plainId(node, newParent)} end`,
    ],
    isLink: true,
    ends: inline
      ? []
      : [
          [parent, node],
          [child, node],
        ],
    shown: [
      ['parentId', parent],
      ['childId', child],
      ...Object.entries(optional).filter((entry): entry is [string, Column] => !!entry[1]),
      ...edge
        .filter(({ name }) => !rolesOf(link.entity, name))
        .map((column): [string, Column] => [column.name, column]),
    ],
    roles,
  };
}

/** A link that clients see as a record has a history of its own. Any other is a change of its two ends alone. */
export function linksSource({ name, table, from, to }: LinkShape, roles?: unknown[]): HistorySource {
  const [fromId, toId] = [from, to].map((end) => plainId(end.table, valueIn(LATEST, end.column)));
  const isRecord = table.type.name !== undefined && table.primary.length === 1;
  return {
    name,
    table,
    triggerName: ['links', from.column],
    identity: [...new Set([...table.primary, from.column, to.column])],
    changed: 'v.before is distinct from v.after',
    action: isRecord ? byPresence('CREATED', 'UPDATED', 'DELETED') : byPresence('LINKED', 'UPDATED', 'UNLINKED'),
    node: isRecord ? plainId(table, valueIn(LATEST, table.id)) : fromId,
    related: isRecord ? [fromId, toId] : [toId, 'null'],
    isLink: true,
    ends: [from, to].map((end) => [end.column, end.table]),
    shown: shownColumns(table, [...(isRecord ? table.primary : []), from.column, to.column]),
    roles,
  };
}
