import { isDeepStrictEqual } from 'node:util';
import type { EntityManager } from '@mikro-orm/postgresql';
import type { ColumnDescription, Row } from '../../database/statement';
import {
  askOnMiss,
  hasPendingChanges,
  isLoaded,
  shareWith,
  startTracking,
  stopTracking,
  storeValues,
  untrackedPrototype,
  type FindTracked,
} from '../internals/mikro-orm-tracking';
import { roundedFormOf } from '../json/json-numbers';
import type { Catalog } from '../metadata/catalog';
import type { Column } from '../metadata/column';
import { joinId, ROW_ID, type Instance, type Table } from '../metadata/table';

/** Where an untracked instance keeps the identity map that it belongs to. */
const MAP = Symbol('identity map');

interface Tracker {
  em: EntityManager;
  find: FindTracked;
}

/**
 * One instance for each row, shared by Stemma's fields, the operation's EntityManager and the caller's.
 *
 * Tracking an instance costs as much as the rest of a read, and most are only sent to the client. So an instance
 * starts untracked, with only the columns that were selected, and moves into an EntityManager's own identity map when
 * that asks for its row or is handed the instance.
 */
export class IdentityMap {
  private readonly untracked = new Map<Table, Map<string, Instance>>();
  private readonly trackers: Tracker[] = [];

  constructor(
    private readonly catalog: Catalog,
    private readonly ownEm: () => EntityManager,
  ) {}

  /** From now on, `em` and Stemma's fields give the same instances. */
  connect(em: EntityManager): void {
    const find = askOnMiss(em, (entityName, key, schema) => {
      const table = this.catalog.named(entityName);
      const instance = this.tracked(entityName, key, schema)?.instance;
      if (instance) shareWith(em, instance);
      if (instance || !table || !isInSchema(table, schema)) return instance;
      const untracked = this.untracked.get(table)?.get(joinId(key.map(String)));
      return untracked && this.handOver(em, table, untracked);
    });
    this.trackers.push({ em, find });
  }

  /** Makes a function from a row to its instance. `columns` begin with the primary key and stand at `offset`. */
  reader(table: Table, columns: Column[], described: ColumnDescription[], offset: number): (row: Row) => Instance {
    const instances = this.untrackedOf(table);
    const prototype = prototypeOf(table);
    const readers = columns.map((column, index) => column.reader(described[offset + index].dataTypeID));
    const keyLength = table.primary.length;
    const fill = (instance: Instance, row: Row): Instance => {
      for (let index = 0; index < columns.length; index++) {
        const text = row[offset + index];
        instance[columns[index].slot] = text === null ? null : readers[index](text);
      }
      return instance;
    };
    return (row) => {
      const id = keyLength === 1 ? row[offset]! : joinId(row.slice(offset, offset + keyLength));
      let instance = instances.get(id);
      if (instance) return fill(instance, row);
      const tracked = this.trackers.length > 0 && this.trackedRow(table, id);
      if (tracked) return this.refresh(tracked.em, table, tracked.instance, fill({}, row));
      instance = Object.create(prototype) as Instance;
      instance[ROW_ID] = id;
      instance[MAP] = this;
      instances.set(id, instance);
      return fill(instance, row);
    };
  }

  /** The instances of these records, loaded whole and tracked. With `again`, those that are loaded are read anew. */
  async load(table: Table, entities: readonly object[], again: boolean): Promise<object[]> {
    const em = this.ownEm();
    const ids = entities.map((entity) => table.idOf(entity));
    const instanceOf = (id: string): Instance | undefined => this.trackedRow(table, id)?.instance;
    const missing = [...new Set(ids)].filter((id) => {
      const instance = instanceOf(id);
      return !instance || !isLoaded(instance) || (again && !hasPendingChanges(em, instance));
    });
    if (missing.length > 0) {
      const keys = missing.map((id) => Object.values(table.ormKey(id))).map((key) => (key.length > 1 ? key : key[0]));
      const restoreDigits = noteDigits(em, table, entities as Instance[]);
      await em.find(table.meta.class, keys as never, { refresh: true, disableIdentityMap: false });
      restoreDigits();
    }
    return ids.map((id, index) => instanceOf(id) ?? entities[index]);
  }

  /** Drops the instances of rows that were deleted. */
  forget(table: Table, ids: string[]): void {
    for (const id of ids) {
      this.untracked.get(table)?.delete(id);
      for (const { em, find } of this.trackers) {
        const instance = find(table.name, splitKey(table, id), table.ormSchema);
        if (instance) stopTracking(em, instance);
      }
    }
  }

  /** Drops every instance, unless an EntityManager could still ask for one. */
  dropIfUnshared(): void {
    if (this.trackers.length === 0) this.untracked.clear();
  }

  private untrackedOf(table: Table): Map<string, Instance> {
    let instances = this.untracked.get(table);
    if (!instances) this.untracked.set(table, (instances = new Map()));
    return instances;
  }

  private trackedRow(table: Table, id: string): { em: EntityManager; instance: Instance } | undefined {
    return this.tracked(table.name, splitKey(table, id), table.ormSchema);
  }

  private tracked(...row: Parameters<FindTracked>): { em: EntityManager; instance: Instance } | undefined {
    for (const { em, find } of this.trackers) {
      const instance = find(...row);
      if (instance) return { em, instance };
    }
    return undefined;
  }

  /** @internal */
  handOver(em: EntityManager | undefined, table: Table, instance: Instance): Instance {
    this.untracked.get(table)?.delete(instance[ROW_ID] as string);
    startTracking(em ?? this.ownEm(), table.meta, instance, this.valuesIn(table, instance));
    return instance;
  }

  /** Brings a tracked instance up to date with what was just read. Changes that wait for a flush stay as they are. */
  private refresh(em: EntityManager, table: Table, instance: Instance, read: Instance): Instance {
    const keepsChanges = hasPendingChanges(em, instance);
    const isNews = ([name, value]: [string, unknown]): boolean => {
      const column = table.columns.get(name)!;
      if (instance[name] === undefined) return true;
      if (keepsChanges || column.property.primary) return false;
      if (column.isReference) return table.referenceOf(instance, column) !== read[column.slot];
      return !isDeepStrictEqual(instance[name], value);
    };
    const news = Object.entries(this.valuesIn(table, read)).filter(isNews);
    if (news.length > 0) storeValues(em, table.meta, instance, Object.fromEntries(news));
    return instance;
  }

  /** The columns that were read into `instance`, by property, with each foreign key as MikroORM wants it. */
  private valuesIn(table: Table, instance: Instance): Instance {
    const values: Instance = {};
    for (const { name, slot, isReference, refersToOtherKey, property } of table.columns.values()) {
      const value = instance[slot];
      // MikroORM would take the value of any other key for the primary key, so it loads such a relation itself.
      if (value === undefined || refersToOtherKey) continue;
      const target = isReference && value !== null ? this.catalog.named(property.targetMeta!.className) : undefined;
      values[name] = target ? target.id.fromText(value as string) : value;
    }
    return values;
  }
}

const prototypes = new WeakMap<Table, object>();

function prototypeOf(table: Table): object {
  let prototype = prototypes.get(table);
  if (!prototype) {
    const handOver = (instance: Instance): void =>
      void (instance[MAP] as IdentityMap).handOver(undefined, table, instance);
    prototypes.set(table, (prototype = untrackedPrototype(table.meta, [...table.columns.keys()], handOver)));
  }
  return prototype;
}

function splitKey(table: Table, id: string): string[] {
  return table.primary.length === 1 ? [id] : (JSON.parse(id) as string[]);
}

function isInSchema(table: Table, schema: string | undefined): boolean {
  return schema === undefined || schema === (table.ormSchema ?? 'public');
}

/** MikroORM rounds the long numbers in JSON as it loads an entity. This returns a function that puts them back. */
function noteDigits(em: EntityManager, table: Table, instances: Instance[]): () => void {
  const names = [...table.columns.values()].flatMap((column) => (column.keepsDigits ? column.name : []));
  const kept = names.flatMap((name) =>
    instances.flatMap((instance) => {
      const rounded = roundedFormOf(instance[name]);
      return rounded ? { instance, name, exact: instance[name], rounded } : [];
    }),
  );
  return () => {
    for (const { instance, name, exact, rounded } of kept) {
      if (isDeepStrictEqual(instance[name], rounded)) storeValues(em, table.meta, instance, { [name]: exact });
    }
  };
}
