import {
  SqlSchemaGenerator,
  type Configuration,
  type DatabaseSchema,
  type EntityManager,
  type EntityMetadata,
  type Transaction,
} from '@mikro-orm/postgresql';
import { IS_MIKRO_ORM_7 } from '../../database/internals/orm-version';

/*
 * MikroORM has no hook around its schema tools, and its migrator makes a generator of its own. So this file wraps
 * methods of the generator's class, and the wrappers act only for the MikroORM instances that asked for them.
 * test/library/schema-generator-internals.test.ts fails when MikroORM changes what is used here.
 */

/** One call of `clearDatabase` or `dropSchema`. */
export interface Clearing {
  em: EntityManager;
  how: 'truncate' | 'delete' | 'drop';
  entities: EntityMetadata[];
  /** The schema of entities that name none. */
  schema: string | undefined;
  /** MikroORM's own work. Only `delete` can join a transaction. */
  run(transaction?: Transaction): Promise<void>;
}

export interface SchemaHooks {
  /** Which tables, indexes and checks a diff leaves alone, unless the entities describe them. */
  isForeign(name: string): boolean;
  clear(clearing: Clearing): Promise<void>;
}

interface ClearOptions {
  schema?: string;
  truncate?: boolean;
  dropDb?: boolean;
  ctx?: Transaction;
}

interface Generator {
  em?: EntityManager;
  config: Configuration;
  getOrderedMetadata(schema?: string): EntityMetadata[];
  prepareSchemaForComparison(options: object): Promise<{ fromSchema: DatabaseSchema; toSchema: DatabaseSchema }>;
  ensureDatabase(): Promise<boolean>;
  clearDatabase(options?: ClearOptions): Promise<void>;
  dropSchema(options?: ClearOptions): Promise<void>;
}

/** MikroORM 7 has the same methods under shorter names. */
const CLEAR = (IS_MIKRO_ORM_7 ? 'clear' : 'clearDatabase') as 'clearDatabase';
const DROP = (IS_MIKRO_ORM_7 ? 'drop' : 'dropSchema') as 'dropSchema';

const hooksByConfig = new WeakMap<Configuration, SchemaHooks>();
let isWrapped = false;

export function hookSchemaGenerators(config: Configuration, hooks: SchemaHooks): void {
  hooksByConfig.set(config, hooks);
  if (isWrapped) return;
  isWrapped = true;
  const generator = SqlSchemaGenerator.prototype as unknown as Generator;
  const { prepareSchemaForComparison, [CLEAR]: clearDatabase, [DROP]: dropSchema } = generator;

  // Every diff passes through here, whether it starts from the database or from a migration snapshot.
  generator.prepareSchemaForComparison = async function (options) {
    const schemas = await prepareSchemaForComparison.call(this, options);
    const hooks = hooksByConfig.get(this.config);
    if (hooks) hideForeignObjects(schemas.fromSchema, schemas.toSchema, hooks.isForeign);
    return schemas;
  };

  generator[CLEAR] = function (options) {
    const how = options?.truncate === false ? 'delete' : 'truncate';
    // MikroORM truncates within one schema, but deletes in all unless it is given one.
    const only = options?.schema ?? (how === 'truncate' ? this.config.get('schema', 'public') : undefined);
    return clear(this, how, only, (ctx) => clearDatabase.call(this, ctx ? { ...options, ctx } : options));
  };

  generator[DROP] = async function (options) {
    const run = (): Promise<void> => dropSchema.call(this, options);
    if (options?.dropDb) return run();
    // MikroORM would first make a missing database too, and the hook needs one to connect to.
    await this.ensureDatabase();
    return clear(this, 'drop', options?.schema, run);
  };
}

function clear(
  generator: Generator,
  how: Clearing['how'],
  only: string | undefined,
  run: Clearing['run'],
): Promise<void> {
  const { em, config } = generator;
  const hooks = hooksByConfig.get(config);
  if (!hooks || !em) return run();
  return hooks.clear({
    em,
    how,
    run,
    entities: generator.getOrderedMetadata(only),
    schema: only ?? config.get('schema'),
  });
}

function hideForeignObjects(found: DatabaseSchema, wanted: DatabaseSchema, isForeign: SchemaHooks['isForeign']): void {
  const tables = found.getTables().filter((table) => {
    const described = wanted.getTable(table.getShortestName());
    if (!described) return !isForeign(table.name);
    replaceLists(table, {
      indexes: table
        .getIndexes()
        .filter(({ keyName, primary }) => primary || !isForeign(keyName) || described.hasIndex(keyName)),
      checks: table.getChecks().filter(({ name }) => !isForeign(name) || described.hasCheck(name)),
    });
    // Only MikroORM 7 compares triggers and functions.
    const triggers = (table as WithRoutines).getTriggers?.();
    if (triggers) replaceLists(table, { triggers: triggers.filter(({ name }) => !isForeign(name)) });
    return true;
  });
  replaceLists(found, { tables });
  const routines = (found as WithRoutines).getRoutines?.();
  routines?.splice(0, routines.length, ...routines.filter(({ name }) => !isForeign(name)));
  // This forgets the schemas that hold no table any more, which the diff would otherwise drop.
  found.prune(undefined, []);
}

type WithRoutines = object & Partial<Record<'getTriggers' | 'getRoutines', () => { name: string }[]>>;

/** MikroORM 6 keeps a schema's lists in plain properties, and MikroORM 7 behind setters. */
function replaceLists(owner: object, lists: Record<string, unknown[]>): void {
  if (!IS_MIKRO_ORM_7) return void Object.assign(owner, lists);
  for (const [name, list] of Object.entries(lists)) {
    (owner as Record<string, (list: unknown[]) => void>)[`set${name[0].toUpperCase()}${name.slice(1)}`](list);
  }
}
