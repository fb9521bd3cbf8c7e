import { DeclarationError } from '../../core/errors/declaration-error';
import { fieldsOf, rolesOf } from '../../core/internals/type-graphql-metadata';
import type { Catalog } from '../../core/metadata/catalog';
import type { Column } from '../../core/metadata/column';
import type { Table } from '../../core/metadata/table';
import { join, literal, sql, type Sql } from '../../core/sql/sql';

/** One kind of change: how triggers write it, and how it is shown. SQL refers to the row as `v.before` and `v.after`. */
export interface HistorySource {
  name: string;
  table: Table;
  /** Triggers fire in the order of their names, and a record is created before it is linked. */
  triggerName: (string | Column)[];
  /** The columns that tell that an updated row is the same one. */
  identity: Column[];
  /** A condition that the two versions differ in a way that is worth recording. */
  changed: Sql;
  /** A condition that they differ at all in the source's columns, where they can do so without having `changed`. */
  differs?: Sql;
  action: Sql;
  /** The plain ids of the record that changed and of up to two others. */
  node: Sql;
  related: [Sql, Sql];
  isLink: boolean;
  /** Whether `node` is the changed row itself, and not an end of a link row. */
  isOwnNode: boolean;
  /** The link's columns that name other records, which must be visible for the change to be. */
  ends: [Column, Table][];
  /** The columns that clients see, by their names there. */
  shown: [string, Column][];
  roles?: unknown[];
  /** The roles that its generated mutations ask for. */
  writeRoles?: unknown[];
  /**
   * A condition that the change adds or drops the row that holds a root's position. No list shows such a change, but
   * the order of the roots could not be read or restored without it.
   */
  ofRootRow?: Sql;
}

/** The action of a change that `ofRootRow` holds for. */
export const ROOT_ROW = sql`'ROOT_ROW'`;

/** The name under which a source's root rows are recorded. */
export function rootRowsName({ name }: HistorySource): string {
  return `${name} roots`;
}

/** Sources are made on first use, since a record's depends on hierarchies that may be declared after it. */
export function sourceMakers(catalog: Catalog): (() => HistorySource)[] {
  return catalog.bind(sourceMakers, () => []);
}

export function sourcesOf(catalog: Catalog): Map<string, HistorySource> {
  const byName = (make: () => HistorySource): [string, HistorySource] => {
    const source = make();
    if (source.table.callerSchema !== catalog.schema) {
      throw new DeclarationError(
        `${source.table.name} has a fixed schema and history, so its changes cannot be kept apart for the schema ${catalog.schema}. ` +
          'Turn its history off, or serve it without a schema on the EntityManager.',
      );
    }
    return [source.name, source];
  };
  return catalog.bind(sourcesOf, () => new Map(sourceMakers(catalog).map(byName)));
}

/** A column's text in a row that is kept as JSON. */
export function valueIn(json: Sql, column: Column): Sql {
  return sql`(${json} ->> ${literal(column.fieldName)})`;
}

export const BEFORE = sql`v.before`;
export const AFTER = sql`v.after`;

/** A condition that the two versions are spelled differently, as 1.0 and 1.00 are, outside the columns `except`. */
export function differsInText(except: Column[] = []): Sql {
  const names = sql`array[${join(except.map(({ fieldName }) => literal(fieldName)))}]::text[]`;
  return sql`(v.before - ${names})::text <> (v.after - ${names})::text`;
}

/** A column's text after the change, or before it if the row is gone. */
export function latest(column: Column): Sql {
  return valueIn(sql`coalesce(v.after, v.before)`, column);
}

/** How history names a record: `Type:id`. */
export function plainId(table: Table, id: Sql): Sql {
  return sql`${literal(`${table.name}:`)} || ${id}`;
}

/** The action of a row that was added, changed or removed. */
export function actionByPresence(added: string, removed: string): Sql {
  return sql`case when v.before is null then ${literal(added)} when v.after is null then ${literal(removed)} else 'UPDATED' end`;
}

/** Fields behind `@Authorized` stay out of history, and so do columns that are no field. */
export function shownColumns(table: Table, always: Column[]): [string, Column][] {
  const fields = new Map(fieldsOf(table.entity).map(({ name, schemaName }) => [name, schemaName]));
  return [...table.columns.values()].flatMap((column): [string, Column][] => {
    const name = fields.get(column.name) ?? (always.includes(column) ? column.name : undefined);
    return name && !rolesOf(table.entity, column.name) ? [[column.isReference ? `${name}Id` : name, column]] : [];
  });
}
