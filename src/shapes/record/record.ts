import type { GraphQLResolveInfo } from 'graphql';
import { ID } from 'type-graphql';
import type { Guard, Problem } from '../../core/engine/declaration';
import { DeclarationError } from '../../core/errors/declaration-error';
import { rolesOf } from '../../core/internals/type-graphql-metadata';
import { allRecords, recordItself } from '../../core/lists/record-lists';
import { loadByRef, loadOne, loadPage } from '../../core/loaders/load-field';
import { loadRecords } from '../../core/loaders/load-records';
import { resolveRefs } from '../../core/loaders/resolve-refs';
import type { Catalog } from '../../core/metadata/catalog';
import type { Class } from '../../core/metadata/class';
import type { Column } from '../../core/metadata/column';
import { softDeleteOf } from '../../core/metadata/soft-delete';
import type { Table } from '../../core/metadata/table';
import type { Operation } from '../../core/operation/operation';
import { defineQuestionTypes } from '../../core/questions/question-types';
import { connectionType, PAGE_ARGS, type SearchArgs } from '../../core/schema/connection';
import type { Ref } from '../../core/schema/input-types';
import { shapesOf } from '../hierarchy/shape';
import { lockAll } from '../hierarchy/writes/lock';
import { Change } from '../history/change';
import { changesOfRecord } from '../history/changes-of-record';
import { loadChanges } from '../history/history-gone';
import { addHistorySource } from '../history/add-source';
import { historyTriggers } from '../history/history-guards';
import { sourceMakers, sourcesOf } from '../history/history-source';
import { BoundDeclaration } from '../shared/bound-declaration';
import { listArgs } from '../shared/field-templates';
import { checkKeys } from '../shared/shared-options';
import { deleteRecords } from './delete-records';
import { recordGuards } from './record-guards';
import { recordSource } from './record-history';
import { recordMutations } from './record-mutations';
import { bindTraits, RECORD_OPTIONS, type RecordOptions } from './record-options';
import { bindQuestions, type QuestionOptions } from './record-questions';
import { updateRecord } from './update-record';
import { bindWritable } from './writable';

/**
 * Says what an entity's columns mean. Hierarchies need this only for keys, search and the record's own history.
 *
 * @example
 * ```ts
 * import { record } from 'stemma-graphql';
 *
 * const employees = record(Employee, { key: 'email', name: 'name', queries: { one: 'employee', all: 'employees' } });
 * ```
 */
export function record<T extends object>(entity: Class<T>, options: RecordOptions<T> = {}): Records<T> {
  return new Records(entity, options);
}

/**
 * What `record` returns. Its methods take and give primary keys as text.
 *
 * @example
 * ```ts
 * import { record, type Records } from 'stemma-graphql';
 *
 * const employees: Records<Employee> = record(Employee, { key: 'email', version: 'version' });
 * // This fails with VERSION_CONFLICT unless the record is still at version 3.
 * await employees.update(stemma, { key: 'ann@example.com' }, { name: 'Ann Lee' }, 3);
 * ```
 */
export class Records<T extends object> extends BoundDeclaration {
  /** @internal */
  protected readonly label: string;

  /** @internal */
  constructor(
    /** @internal */
    readonly entity: Class<T>,
    /** @internal */
    readonly options: RecordOptions<T>,
  ) {
    super();
    this.label = `record(${entity.name})`;
  }

  /** For a resolver: the record that `ref` names, with the columns that the query selects, or null. */
  find(operation: Operation, info: GraphQLResolveInfo, ref: Ref): Promise<T | null> {
    return loadByRef(operation, info, this.table(operation.catalog), ref);
  }

  /** For a field resolver: the record with this primary key, batched. */
  byPrimaryKey(operation: Operation, info: GraphQLResolveInfo, primaryKey: string): Promise<T | null> {
    return loadOne(operation, info, primaryKey, () => recordItself(this.table(operation.catalog)));
  }

  /** The primary keys behind refs. Fails with NOT_FOUND if one names nothing. */
  primaryKeys(operation: Operation, refs: Ref[]): Promise<string[]> {
    return resolveRefs(operation, this.table(operation.catalog), refs);
  }

  /** The id by which clients know the record with this primary key. */
  clientId(operation: Operation, primaryKey: string): string {
    return this.table(operation.catalog).publicId(primaryKey);
  }

  /** Whole records, in the order given. */
  load(operation: Operation, primaryKeys: string[]): Promise<T[]> {
    return loadRecords(operation, this.table(operation.catalog), primaryKeys);
  }

  /** Sets the properties that are not undefined. The `attributes` property takes a JSON merge patch. */
  update(
    operation: Operation,
    ref: Ref,
    changes: { [Name in keyof T]?: T[Name] | null },
    expectedVersion?: number | null,
  ): Promise<T> {
    return operation.write(async () => {
      const id = await updateRecord(operation, this.table(operation.catalog), ref, changes, expectedVersion);
      return (await this.load(operation, [id]))[0];
    });
  }

  /** Detaches the record's children in every hierarchy, closes the gap in every chain, and deletes it. Gives its id. */
  delete(operation: Operation, ref: Ref): Promise<string> {
    const table = this.table(operation.catalog);
    return operation.write(async () => {
      await lockAll(operation, table, ref);
      const ids = await resolveRefs(operation, table, [ref]);
      await deleteRecords(operation, table, ids);
      return table.publicId(ids[0]);
    });
  }

  /** @internal */
  register(catalog: Catalog): void {
    checkKeys(this.label, this.options, RECORD_OPTIONS);
    const table = catalog.bind(this, () => catalog.table(this.entity));
    if (catalog.bind(table, () => this) !== this)
      throw new DeclarationError(`${this.label} is declared twice. Merge the two.`);
    bindTraits(this.label, table, this.options);
    table.softDelete = softDeleteOf(table, this.options.softDelete);
    bindWritable(catalog, table, this.options, this.roles);
    bindQuestions(table, this.options as QuestionOptions<never>, this.roles);
    if (this.options.history)
      addHistorySource(catalog, () => ({
        ...recordSource(table, linkColumns(catalog, table), this.roles),
        writeRoles: this.options.authorized?.write,
      }));
  }

  /** @internal */
  storedIn(catalog: Catalog): Table {
    return this.table(catalog);
  }

  /** @internal */
  protected tableOfArgument(catalog: Catalog): Table {
    return this.table(catalog);
  }

  /** @internal */
  guards(catalog: Catalog): Guard[] {
    const table = this.table(catalog);
    const history = this.options.history ? historyTriggers(sourcesOf(catalog).get(table.name)!) : [];
    return [...recordGuards(table, linkColumns(catalog, table)), ...history];
  }

  /** @internal */
  protected findProblems(): Promise<Problem[]> {
    return Promise.resolve([]);
  }

  /** @internal */
  protected defineFields(catalog: Catalog): Class[] {
    const { entity, roles } = this;
    const name = this.table(catalog).type.name;
    const hasKey = this.options.key !== undefined;
    const fields = this.generate(catalog, 'fields', this.options.fields, {
      history: () => {
        if (sourceMakers(catalog).length === 0)
          throw new DeclarationError(`${this.label} has a history field, but no declaration has \`history: true\`.`);
        return {
          on: entity,
          roles,
          args: PAGE_ARGS,
          type: connectionType(Change),
          description: 'The changes to this record and its links, oldest first.',
          resolve: (owner, args: SearchArgs, operation, info) => {
            const table = this.table(operation.catalog);
            return loadChanges(operation, info, `${table.name}:${table.idOf(owner)}`, args, () =>
              changesOfRecord({ catalog: operation.catalog, roles }),
            );
          },
        };
      },
    });
    const queries = this.generate(catalog, 'queries', this.options.queries, {
      one: () => ({
        on: 'Query',
        roles,
        type: () => entity,
        nullable: true,
        description: `The ${name} with this ${hasKey ? 'id or key (give exactly one)' : 'id'}; null if there is none.`,
        args: {
          id: { type: () => ID, nullable: hasKey, description: "The record's id." },
          ...(hasKey && { key: { type: () => String, nullable: true, description: "The record's key." } }),
        },
        resolve: (_root, ref: Ref, operation, info) => this.find(operation, info, ref),
      }),
      all: () => ({
        on: 'Query',
        roles,
        args: listArgs(this.table(catalog)),
        type: connectionType(entity),
        description: `All ${name} records, oldest first.`,
        resolve: (_root, args: SearchArgs, operation, info) =>
          loadPage(operation, info, undefined, args, () => allRecords(this.table(operation.catalog))),
      }),
    });
    const writeRoles = this.options.authorized?.write ?? roles;
    const templates = recordMutations(catalog, this.table(catalog), writeRoles, (operation, ref) =>
      this.delete(operation, ref),
    );
    const mutations = this.generate(catalog, 'mutations', this.options.mutations, templates);
    return [...fields, ...queries, ...mutations, ...defineQuestionTypes(this.table(catalog))];
  }

  private get roles(): unknown[] | undefined {
    return this.options.authorized?.read ?? rolesOf(this.entity);
  }

  private table(catalog: Catalog): Table {
    return this.bound(catalog);
  }
}

function linkColumns(catalog: Catalog, table: Table): Column[] {
  return shapesOf(catalog).flatMap(({ link, inline, parent, position }) =>
    inline && link === table ? [parent, ...(position ? [position] : [])] : [],
  );
}
