import {
  Reference,
  ReferenceKind,
  type EntityMetadata,
  type EntityProperty,
  type MikroORM,
} from '@mikro-orm/postgresql';
import { Column, fitsType } from './column';
import { decodeId, encodeId } from './global-id';
import { describeType, type TypeDescription } from './graphql-metadata';
import { DeclarationError, type Class } from './model';
import { identifier } from './sql';

/** Where an untracked instance keeps its primary key, as text. */
export const ROW_ID = Symbol('row id');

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
  readonly sql: string;
  readonly schema: string | undefined;
  readonly columns = new Map<string, Column>();
  readonly primary: Column[];
  readonly type: TypeDescription;
  traits: Traits = {};
  private readonly untrackedPrototype: object;

  constructor(
    readonly meta: EntityMetadata,
    orm: MikroORM,
  ) {
    this.name = meta.className;
    this.entity = meta.class as Class;
    const schema = meta.schema ?? orm.config.get('schema');
    this.schema = schema === 'public' ? undefined : schema;
    this.sql = this.inSchema(meta.tableName);
    if (schema === '*') throw new DeclarationError(`${this.name} has the wildcard schema. Give it one fixed schema.`);
    if (meta.root.discriminatorColumn) {
      throw new DeclarationError(`${this.name} uses single-table inheritance. Declare an entity with its own table.`);
    }
    for (const property of meta.props.filter(isOneColumn)) {
      this.columns.set(property.name, new Column(property, orm.em.getPlatform()));
    }
    this.primary = meta.primaryKeys.flatMap((name) => this.columns.get(name) ?? []);
    this.type = describeType(this.entity);
    // MikroORM tracks changes through setters on the prototype. Plain properties in front of them keep reads cheap.
    const plain = [...this.columns.keys()].map((name) => [name, { value: undefined, writable: true }]);
    this.untrackedPrototype = Object.create(meta.prototype, Object.fromEntries(plain)) as object;
  }

  /** The primary key of an entity that has a simple one. */
  get id(): Column {
    if (this.meta.primaryKeys.length === 1 && this.primary.length === 1) return this.primary[0];
    throw new DeclarationError(`${this.name} has a composite primary key. Give it a primary key of one column.`);
  }

  inSchema(name: string): string {
    return this.schema ? `${identifier(this.schema)}.${identifier(name)}` : identifier(name);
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

  newInstance(id: string): Instance {
    const instance = Object.create(this.untrackedPrototype) as Instance;
    instance[ROW_ID] = id;
    return instance;
  }

  /** The primary key as text, of an untracked instance or a managed one. */
  idOf(entity: object): string {
    const instance = entity as Instance;
    if (instance[ROW_ID] !== undefined) return instance[ROW_ID] as string;
    const parts = this.primary.map((column) =>
      column.isReference ? this.referenceOf(entity, column) : String(column.toDatabase(instance[column.name])),
    );
    return parts.length === 1 ? parts[0]! : JSON.stringify(parts);
  }

  /** For each column of the primary key, its values in these ids. */
  keyArrays(ids: string[]): string[][] {
    return this.primary.length === 1
      ? [ids]
      : this.primary.map((_, part) => ids.map((id) => (JSON.parse(id) as string[])[part]));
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
    return String(target[column.property.targetMeta!.primaryKeys[0]]);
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
}

function isOneColumn(property: EntityProperty): boolean {
  const owned =
    property.kind === ReferenceKind.MANY_TO_ONE || (property.kind === ReferenceKind.ONE_TO_ONE && property.owner);
  const computed =
    property.formula || property.embedded || property.persist === false || property.hasConvertToJSValueSQL;
  return (property.kind === ReferenceKind.SCALAR || owned) && !computed && property.fieldNames?.length === 1;
}
