import {
  Reference,
  ReferenceKind,
  type EntityMetadata,
  type EntityProperty,
  type MikroORM,
} from '@mikro-orm/postgresql';
import { DeclarationError } from '../errors/declaration-error';
import { StemmaError } from '../errors/stemma-error';
import { describeType, fieldsOf, isJsonField, rolesOf, type TypeDescription } from '../internals/type-graphql-metadata';
import { allOf, identifier, join, literal, raw, sql, type Sql } from '../sql/sql';
import type { Class } from './class';
import { Column, fitsType } from './column';
import { decodeId, encodeId } from './global-id';
import type { SoftDelete } from './soft-delete';

/** Where an untracked instance keeps its primary key, as text. */
export const ROW_ID = Symbol('row id');

/** An entity's instance, as the engine reads and fills it. */
export type Instance = Record<string | symbol, unknown>;

/** The columns that a `record` declaration gives a meaning. */
export interface Traits {
  key?: Column;
  name?: Column;
  attributes?: Column;
  version?: Column;
  updatedAt?: Column;
}

/** What the engine knows of an entity, all from MikroORM's and TypeGraphQL's metadata. */
export class Table {
  readonly name: string;
  readonly entity: Class;
  /** The quoted name, with its schema if it has one. */
  readonly sql: Sql;
  readonly schema: string | undefined;
  /** The schema as MikroORM names it, where `public` and none are not the same. */
  readonly ormSchema: string | undefined;
  /** The schema of the caller's EntityManager, if that decides where this table is. */
  readonly callerSchema: string | undefined;
  /** The table as a constant of the type `regclass`. */
  readonly regclass: Sql;
  readonly columns = new Map<string, Column>();
  readonly primary: Column[];
  readonly type: TypeDescription;
  /** Whether it is the table of a `@ManyToMany` that has no link entity. */
  readonly isPlainPivot: boolean;
  traits: Traits = {};
  /** What reads select from in the place of `sql`, for a role that may read only some of the columns. */
  rows: Sql | undefined;
  softDelete: SoftDelete | undefined;

  constructor(
    readonly meta: EntityMetadata,
    orm: MikroORM,
    callerSchema?: string,
  ) {
    this.name = meta.className;
    this.entity = meta.class as Class;
    this.callerSchema = meta.schema ? undefined : callerSchema;
    const schema = (this.ormSchema = meta.schema ?? callerSchema ?? orm.config.get('schema'));
    this.schema = schema === 'public' ? undefined : schema;
    this.sql = this.inSchema(meta.tableName);
    this.regclass = sql`${literal(this.sql.script())}::regclass`;
    if (schema === '*') throw new DeclarationError(`${this.name} has the wildcard schema. Give it one fixed schema.`);
    if (meta.root.discriminatorColumn) {
      throw new DeclarationError(`${this.name} uses single-table inheritance. Declare an entity with its own table.`);
    }
    if ((meta as { inheritanceType?: string }).inheritanceType === 'tpt') {
      throw new DeclarationError(`${this.name} uses table-per-type inheritance. Declare an entity with one table.`);
    }
    for (const property of meta.props.filter(isOneColumn)) {
      const keepsDigits = /^jsonb?$/i.test(property.columnTypes[0]) && isJsonField(this.entity, property.name);
      this.columns.set(property.name, new Column(property, orm.em.getPlatform(), keepsDigits));
    }
    this.primary = meta.primaryKeys.flatMap((name) => this.columns.get(name) ?? []);
    this.type = describeType(this.entity);
    // MikroORM marks a `pivotEntity` as a pivot table too, so only the names of the ends tell one that it made itself.
    this.isPlainPivot = !!meta.pivotTable && meta.relations.every(({ name }) => /_(owner|inverse)$/.test(name));
  }

  /** The primary key of an entity that has a simple one. */
  get id(): Column {
    if (this.meta.primaryKeys.length === 1 && this.primary.length === 1) return this.primary[0];
    throw new DeclarationError(`${this.name} has a composite primary key. Give it a primary key of one column.`);
  }

  /** The name of a table or function in this table's schema. */
  inSchema(name: string): Sql {
    return this.schema ? sql`${identifier(this.schema)}.${identifier(name)}` : identifier(name);
  }

  /** The name of a table or function that this table's guards share with others. */
  shared(name: string): Sql {
    return sharedObject(this.callerSchema, name);
  }

  /** Whether every caller who may see a record may read this column of it. */
  isPublic(column: Column): boolean {
    return fieldsOf(this.entity).some(({ name }) => name === column.name) && !rolesOf(this.entity, column.name);
  }

  /** The column by which messages may call a record. */
  get label(): Column | undefined {
    return [this.traits.name, this.traits.key].find((column) => column && this.isPublic(column));
  }

  /** The column that a `record` declaration names as the key, the name or the attributes. */
  trait(name: 'key' | 'name' | 'attributes'): Column {
    const column = this.traits[name];
    if (!column) throw new StemmaError('BAD_USER_INPUT', `${this.type.name} records have no ${name}.`);
    return column;
  }

  /** The column of a property that a declaration names as its `option`. */
  column(property: string, option: string): Column {
    const column = this.columns.get(property);
    if (column) return column;
    const choices = [...this.columns.keys()].join(', ');
    throw new DeclarationError(
      `${this.name} has no stored property "${property}". Set \`${option}\` to one of: ${choices}.`,
    );
  }

  /** The column of this table that a relation to it holds. */
  referredToBy({ property }: Column): Column | undefined {
    return [...this.columns.values()].find(({ fieldName }) => fieldName === property.referencedColumnNames[0]);
  }

  /** The primary key as text, of an untracked instance or a managed one. */
  idOf(entity: object): string {
    const instance = entity as Instance;
    if (instance[ROW_ID] !== undefined) return instance[ROW_ID] as string;
    const parts = this.primary.map((column) =>
      column.isReference ? this.referenceOf(entity, column) : String(column.toDatabase(instance[column.name])),
    );
    return joinId(parts);
  }

  /** A condition that the rows called `a` and `b` have the same primary key. */
  sameRow(a: string, b: string): Sql {
    return allOf(...this.primary.map((column) => sql`${column.of(a)} = ${column.of(b)}`));
  }

  /** A FROM item called `alias`, with one row for each id, under the names of the primary key's columns. */
  idRows(ids: string[], alias: string): Sql {
    const arrays = this.keyArrays(ids).map((values, part) => this.primary[part].values(values));
    return sql`unnest(${join(arrays)}) ${raw(alias)}(${join(this.primary.map((column) => column.sql))})`;
  }

  /** The primary key as a MikroORM condition. */
  ormKey(id: string): Record<string, unknown> {
    const parts = this.keyArrays([id]);
    return Object.fromEntries(this.primary.map((column, part) => [column.name, column.fromText(parts[part][0])]));
  }

  /** The value of a foreign key as text. */
  referenceOf(entity: object, column: Column): string | null {
    const value = (entity as Instance)[column.name];
    if (value === undefined) return ((entity as Instance)[column.slot] as string | null | undefined) ?? null;
    if (value === null || typeof value !== 'object') return value === null ? null : String(value);
    const target = Reference.unwrapReference(value) as Instance;
    // MikroORM 7 can name another key of the target. MikroORM 6 keeps any key's value in the place of the primary one.
    const { targetKey } = column.property as { targetKey?: string };
    return String(target[targetKey ?? column.property.targetMeta!.primaryKeys[0]]);
  }

  /** The id that clients see: global for a `Node`, otherwise the primary key itself. */
  publicId(id: string): string {
    return this.type.isNode ? encodeId(this.name, id) : id;
  }

  /** The primary key behind a client's id, unless the id cannot be one of this entity. */
  parseId(publicId: string): string | undefined {
    const decoded = this.type.isNode ? decodeId(publicId) : { type: this.name, id: publicId };
    return decoded?.type === this.name && fitsType(this.id.type, decoded.id) ? decoded.id : undefined;
  }

  /** For each column of the primary key, its values in these ids. */
  private keyArrays(ids: string[]): string[][] {
    return this.primary.length === 1
      ? [ids]
      : this.primary.map((_, part) => ids.map((id) => (JSON.parse(id) as string[])[part]));
  }
}

/** The id of a row, from the text of each column of its primary key. */
export function joinId(parts: (string | null)[]): string {
  return parts.length === 1 ? parts[0]! : JSON.stringify(parts);
}

function isOneColumn(property: EntityProperty): boolean {
  const owned =
    property.kind === ReferenceKind.MANY_TO_ONE || (property.kind === ReferenceKind.ONE_TO_ONE && property.owner);
  const computed =
    property.formula || property.embedded || property.persist === false || property.hasConvertToJSValueSQL;
  return (property.kind === ReferenceKind.SCALAR || owned) && !computed && property.fieldNames?.length === 1;
}

export function sharedObject(schema: string | undefined, name: string): Sql {
  return schema === undefined ? raw(name) : sql`${identifier(schema)}.${raw(name)}`;
}
