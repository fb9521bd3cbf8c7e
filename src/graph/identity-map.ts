import { helper, type EntityManager } from '@mikro-orm/postgresql';
import type { ColumnDescription, Row } from '../database/statement';
import type { Column } from './column';
import { ROW_ID, type Instance, type Table } from './table';

/** One entity instance per row. Instances start without change tracking, and with only the columns that were asked for. */
export class IdentityMap {
  private readonly tables = new Map<Table, Map<string, Instance>>();
  private readonly tracked = new Set<object>();

  /**
   * Makes a function from a row to its instance. `columns` begin with the primary key and stand at `offset`.
   * Rows that `em` has loaded already are taken from it.
   */
  reader(
    table: Table,
    columns: Column[],
    described: ColumnDescription[],
    offset: number,
    em?: EntityManager,
  ): (row: Row) => Instance {
    const instances = this.instances(table);
    const readers = columns.map((column, index) => column.reader(described[offset + index].dataTypeID));
    const keyLength = table.primary.length;
    return (row) => {
      const id = keyLength === 1 ? row[offset]! : JSON.stringify(row.slice(offset, offset + keyLength));
      let instance = instances.get(id);
      if (!instance) {
        instance = (em && this.loadedBy(em, table, id)) ?? table.newInstance(id);
        instances.set(id, instance);
      }
      if (this.tracked.size > 0 && this.tracked.has(instance)) return instance;
      for (let index = 0; index < columns.length; index++) {
        const text = row[offset + index];
        instance[columns[index].slot] = text === null ? null : readers[index](text);
      }
      return instance;
    };
  }

  /** Hands instances over to `em`, fully loaded. They stay the same objects, unless `em` had its own for a row. */
  async track(em: EntityManager, table: Table, entities: readonly object[], refresh: boolean): Promise<object[]> {
    const instances = this.instances(table);
    const ids = entities.map((entity) => table.idOf(entity));
    const missing = new Set(ids.filter((id) => refresh || !this.tracked.has(instances.get(id)!)));
    if (missing.size === 0) return ids.map((id) => instances.get(id)!);
    for (const id of missing) {
      const instance = instances.get(id);
      if (instance && !this.tracked.has(instance)) offer(em, table, instance);
    }
    const keys = [...missing].map((id) => primaryKey(table, id));
    for (const found of await em.find<Instance>(table.name, keys as never, { refresh: true })) {
      instances.set(table.idOf(found), found);
      this.tracked.add(found);
    }
    return ids.map((id, index) => instances.get(id) ?? entities[index]);
  }

  private instances(table: Table): Map<string, Instance> {
    let instances = this.tables.get(table);
    if (!instances) this.tables.set(table, (instances = new Map()));
    return instances;
  }

  private loadedBy(em: EntityManager, table: Table, id: string): Instance | undefined {
    const entity = em.getUnitOfWork().getById<Instance>(table.name, primaryKey(table, id) as never, table.schema);
    if (!entity || !helper(entity).__initialized) return undefined;
    this.tracked.add(entity);
    return entity;
  }
}

function primaryKey(table: Table, id: string): unknown {
  const parts = Object.values(table.ormKey(id));
  return parts.length === 1 ? parts[0] : parts;
}

/** Registers an untracked instance as a reference, so that `em` fills it instead of making a second one. */
function offer(em: EntityManager, table: Table, instance: Instance): void {
  const unitOfWork = em.getUnitOfWork();
  const key = primaryKey(table, instance[ROW_ID] as string);
  if (unitOfWork.getById(table.name, key as never, table.schema)) return;
  Object.setPrototypeOf(instance, table.meta.prototype);
  table.primary.forEach(({ name, isReference, property }, index) => {
    if (isReference) instance[name] = em.getReference(property.targetMeta!.className, [key].flat()[index] as never);
  });
  Object.assign(helper(instance), { __initialized: false, __schema: em.getDriver().getSchemaName(table.meta) });
  unitOfWork.register(instance);
}
