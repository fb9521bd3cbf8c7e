import { Int } from 'type-graphql';
import { loadRecords } from '../../core/loaders/load-records';
import type { Catalog } from '../../core/metadata/catalog';
import type { Table } from '../../core/metadata/table';
import type { Operation } from '../../core/operation/operation';
import type { Ref } from '../../core/schema/input-types';
import { DELETED_IDS, mutation, RECORD_ARG, type FieldTemplate } from '../shared/field-templates';
import { createRecord, reportCreated } from './create-record';
import { updateEntity } from './update-record';
import { parseValues, valuesArg } from './writable';

interface ValuesArgs {
  record: Ref;
  values?: object | null;
  expectedVersion?: number | null;
}

/** `remove` is the declaration's own `delete`. */
export function recordMutations(
  catalog: Catalog,
  declared: Table,
  roles: unknown[] | undefined,
  remove: (operation: Operation, ref: Ref) => Promise<string>,
): Record<string, FieldTemplate> {
  const { entity, type, traits } = declared;
  const writing =
    (write: (operation: Operation, table: Table, values: object, args: ValuesArgs) => Promise<string>) =>
    (operation: Operation, args: ValuesArgs): Promise<object> =>
      operation.write(async () => {
        const table = operation.catalog.table(entity);
        const id = await write(operation, table, await parseValues(operation, table, args.values), args);
        return { record: (await loadRecords(operation, table, [id]))[0] ?? null };
      });
  return {
    create: (name) =>
      mutation({
        roles,
        description: `Creates a ${type.name}.`,
        args: { values: valuesArg(catalog, declared, name, 'create') },
        payload: { record: { type: () => entity, description: 'The new record.' } },
        write: writing(async (operation, table, values) => {
          const id = await createRecord(operation, table, values);
          await reportCreated(operation, table, [id]);
          return id;
        }),
      })(name),
    update: (name) =>
      mutation({
        roles,
        description: `Changes the values of a ${type.name}.`,
        args: {
          record: RECORD_ARG,
          values: valuesArg(catalog, declared, name, 'update'),
          ...(traits.version && {
            expectedVersion: {
              type: () => Int,
              nullable: true,
              description: 'Fails with VERSION_CONFLICT at any other.',
            },
          }),
        },
        payload: {
          record: { type: () => entity, nullable: true, description: 'The record; null if it is now hidden.' },
        },
        write: writing((operation, table, values, { record, expectedVersion }) =>
          updateEntity(operation, table, record, values, expectedVersion),
        ),
      })(name),
    delete: mutation<{ record: Ref }>({
      roles,
      description: `Deletes a ${type.name}. Its children in any hierarchy are detached.`,
      args: { record: RECORD_ARG },
      payload: { deletedIds: DELETED_IDS },
      write: async (operation, { record }) => ({ deletedIds: [await remove(operation, record)] }),
    }),
  };
}
