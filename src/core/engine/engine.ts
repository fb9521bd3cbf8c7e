import type { MikroORM } from '@mikro-orm/postgresql';
import { LRUCache } from 'lru-cache';
import { Database, type DatabaseOptions } from '../../database/database';
import type { StatementObserver, StatementReport } from '../../database/statement';
import { DeclarationError } from '../errors/declaration-error';
import { StemmaError } from '../errors/stemma-error';
import type { Catalog } from '../metadata/catalog';
import type { CallerOptions } from '../operation/caller';
import { DEFAULT_LIMITS, type Limits } from '../operation/limits';
import { Operation } from '../operation/operation';
import type { OperationOptions } from '../operation/operation-options';
import { anyRowSecuritySql } from '../sql/row-policies';
import { catalogOf, guardsOf, type Declaration, type Model, type Problem } from './declaration';
import { checkData, pruneHistory } from './maintenance';
import { requireGuards } from './missing-guards';

export interface EngineOptions extends Omit<DatabaseOptions, 'statementTimeoutMs'> {
  model: Model;
  limits?: Partial<Limits>;
  onStatement?: StatementObserver;
  /** False leaves every relation to its loader's own statement, which tests use to compare the answers. */
  fetchAhead?: boolean;
}

/** How many callers' schemas keep their catalogs. One that was dropped is bound and checked again. */
const SCHEMAS_KEPT = 1000;

/** A model on a database: makes operations, and needs no connection until one runs. */
export class Engine {
  readonly orm: MikroORM;
  readonly catalog: Catalog;
  readonly database: Database;
  protected readonly numbersChecked: boolean = false;
  private readonly limits: Limits;
  private readonly catalogs = new LRUCache<string, Catalog>({ max: SCHEMAS_KEPT });
  private readonly guarded = new WeakSet<Catalog>();
  private rowSecurity = false;

  constructor(private readonly options: EngineOptions) {
    const given = Object.entries(options.limits ?? {}).filter(([, value]) => value !== undefined);
    this.limits = { ...DEFAULT_LIMITS, ...Object.fromEntries(given) };
    this.orm = options.orm;
    this.catalog = catalogOf(options.orm, options.model.declarations);
    this.database = new Database({ ...options, statementTimeoutMs: this.limits.statementTimeoutMs });
  }

  operation(caller: CallerOptions, trace?: StatementReport[], limits = this.limits): Operation {
    const { database, rowSecurity, catalogFor, requireSchemaGuards: requireGuards } = this;
    const { onStatement, fetchAhead = true } = this.options;
    const observe: StatementObserver = (report) => {
      trace?.push(report);
      onStatement?.(report);
    };
    return new Operation({
      catalogFor,
      requireGuards,
      database,
      limits,
      observe,
      fetchAhead,
      numbersChecked: this.numbersChecked,
      rowSecurity,
      caller,
    });
  }

  /** Before the first operation: fails unless the database has these declarations' guards. */
  async start(declarations: Declaration[]): Promise<void> {
    const operation = this.operation({});
    await requireGuards(operation, guardsOf(this.catalog, declarations));
    this.rowSecurity = (await operation.rows(anyRowSecuritySql(this.catalog.all()))).length > 0;
  }

  /** Every broken invariant in the stored data. */
  check(schema?: string): Promise<Problem[]> {
    return checkData(this.maintenanceOperation(schema), this.options.model);
  }

  /** Returns how many changes were removed. */
  pruneHistory(before: Date, schema?: string): Promise<number> {
    return pruneHistory(this.maintenanceOperation(schema), before);
  }

  /** Closes the engine's own connections. The caller closes MikroORM. */
  close(): Promise<void> {
    return this.database.close();
  }

  private readonly catalogFor = (schema: string | undefined): Catalog => {
    const { orm, model } = this.options;
    // Tables in the configured schema share the guards that were installed without naming one.
    if (schema === undefined || schema === (orm.config.get('schema') ?? 'public')) return this.catalog;
    if (!this.catalogs.has(schema)) this.catalogs.set(schema, catalogOf(orm, model.declarations, schema));
    return this.catalogs.get(schema)!;
  };

  /** Start-up cannot know the callers' schemas, so each is checked when it is first used. */
  private readonly requireSchemaGuards: OperationOptions['requireGuards'] = async (operation) => {
    const { catalog } = operation;
    if (catalog.schema === undefined || this.guarded.has(catalog)) return;
    await requireGuards(operation, guardsOf(catalog, this.options.model.declarations)).catch((error: unknown) => {
      // This happens in a request, where the message of any other error is masked.
      throw error instanceof DeclarationError ? new StemmaError('FORBIDDEN', error.message) : error;
    });
    this.guarded.add(catalog);
  };

  private maintenanceOperation(schema: string | undefined): Operation {
    const limits = { ...this.limits, resultSize: Infinity, statementTimeoutMs: 0 };
    return this.operation({ em: this.orm.em.fork({ schema }) }, undefined, limits);
  }
}
