import type { MikroORM } from '@mikro-orm/postgresql';
import { DeclarationError, type Class, type Declaration } from './model';
import { Table } from './table';

/** A model's declarations, bound to the metadata of one MikroORM instance. */
export class Catalog {
  private readonly tables = new Map<string, Table>();
  private readonly bindings = new Map<object, unknown>();

  constructor(
    readonly orm: MikroORM,
    readonly declarations: Declaration[],
  ) {
    for (const declaration of declarations) declaration.register(this);
  }

  table(entity: Class): Table {
    let table = this.tables.get(entity.name);
    if (!table) {
      const meta = this.orm.getMetadata().find(entity.name);
      if (!meta) throw new DeclarationError(`MikroORM does not know ${entity.name}. Add it to \`entities\`.`);
      this.tables.set(entity.name, (table = new Table(meta, this.orm)));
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
