import type { MikroORM } from '@mikro-orm/postgresql';
import { DeclarationError } from '../errors/declaration-error';
import type { Sql } from '../sql/sql';
import type { Class } from './class';
import { sharedObject, Table } from './table';

/** The tables that a model's declarations use, and what each declaration has worked out about them. */
export class Catalog {
  /** Replaced whenever a table joins, as an undeclared one does when a resolver first names it. */
  edition: object = {};
  private readonly tables = new Map<string, Table>();
  private readonly bindings = new Map<object, unknown>();

  constructor(
    readonly orm: MikroORM,
    /** The schema of the caller's EntityManager, if it has one. Entities without a fixed schema are read there. */
    readonly schema?: string,
  ) {}

  /** The name of a table or function that all guards share. A caller's schema has its own, to keep tenants apart. */
  shared(name: string): Sql {
    return sharedObject(this.schema, name);
  }

  table(entity: Class): Table {
    let table = this.tables.get(entity.name);
    if (!table) {
      const meta = this.orm.getMetadata().find(entity.name);
      if (!meta) throw new DeclarationError(`MikroORM does not know ${entity.name}. Add it to \`entities\`.`);
      this.tables.set(entity.name, (table = new Table(meta, this.orm, this.schema)));
      this.edition = {};
    }
    return table;
  }

  named(name: string): Table | undefined {
    return this.tables.get(name);
  }

  all(): Table[] {
    return [...this.tables.values()];
  }

  /** Works something out once for this catalog. */
  bind<T>(key: object, make: () => T): T {
    if (!this.bindings.has(key)) this.bindings.set(key, make());
    return this.bindings.get(key) as T;
  }
}
